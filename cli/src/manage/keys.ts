import type { Command } from "commander";
import { type Define, Resource } from "./action.ts";
import type { Fields } from "./client.ts";
import { expiry, json, list, wholeNumber } from "./options.ts";
import { details, harmless } from "./output.ts";

function withFields(command: Command): Command {
  return command
    .option("--subject <text>", "who the key stands for, as the upstream is told")
    .option("--scopes <list>", "scopes, separated by commas", list)
    .option("--allowed-ips <list>", "addresses and CIDR ranges that may use it", list)
    .option("--expires-at <time>", "an RFC 3339 time, a date, or never")
    .option("--expires-in-days <days>", "expire this many days from now", wholeNumber)
    .option("--limits <json>", "limits of the key's own, as JSON or @file", json)
    .option("--metadata <json>", "a JSON object for the identity token, or @file", json);
}

const toBody = (options: Fields): Fields => ({ ...options, expiresAt: expiry(options.expiresAt) });

export function addKeyCommands(program: Command, define: Define): void {
  const keys = new Resource(program, define, "keys", "manage API keys", "KEY_ID");
  const create = keys
    .command("create", "create a key, and show its secret this once")
    .requiredOption("--tenant <id>", "the tenant that owns it")
    .requiredOption("--name <text>", "a name for people")
    .option("--environment <name>", "live or test (default: live)");
  define(withFields(create), {
    example: "keys create --tenant acme --name backend --scopes orders:read,orders:write",
    run: ({ api, options }) => api.json({ method: "POST", path: keys.path, body: toBody(options) }),
    show: ({ key, ...record }) =>
      `${details(record)}\n\nCopy the key now; it is not shown again:\n\n  ${harmless(`${key}`)}`,
  });
  keys
    .addList(["id", "tenant", "name", "hint", "status", "expiresAt", "lastUsedAt"])
    .option("--tenant <id>", "only this tenant's")
    .option("--status <status>", "only the active, disabled, expired or revoked")
    .option("--environment <name>", "only live or only test keys");
  keys.addGet();
  withFields(keys.addUpdate("--scopes orders:read", toBody).option("--name <text>", "its name"));
  keys.addStatusChange("disable", "disabled", "refuse a key until it is enabled");
  keys.addStatusChange("enable", "active", "accept a disabled key again");
  define(keys.command("revoke <id>", "end a key for good").option("--reason <text>", "why"), {
    example: 'keys revoke KEY_ID --reason "left in a public repository"',
    run: ({ api, id, options }) =>
      api.json({ method: "POST", path: `${keys.pathOf(id)}/revoke`, body: options }),
    show: ({ id, name, tenant }) => harmless(`Revoked ${id} (${name}) of ${tenant}.`),
  });
  keys.addDelete("delete the key and its record");
}
