import { OperatorError } from "@tollgate/shared/errors";
import type { Command } from "commander";
import { confirm, type Define, Resource } from "./action.ts";
import { segment } from "./client.ts";
import { json, list, period, withExpiry, withExpiryOptions } from "./options.ts";
import { harmless, withSecret } from "./output.ts";
import { readKeyFromStdin } from "./secret-input.ts";

function withFields(command: Command): Command {
  return withExpiryOptions(command)
    .option("--subject <text>", "who the key stands for, as the upstream is told")
    .option("--scopes <list>", "scopes, separated by commas", list)
    .option("--allowed-ips <list>", "addresses and CIDR ranges that may use it", list)
    .option("--limits <json>", "limits of the key's own, as JSON or @file", json)
    .option("--metadata <json>", "a JSON object for the identity token, or @file", json);
}

function addSecretCommands(keys: Resource): void {
  const rotate = keys
    .command("rotate <id>", "give a key a new secret, and show it this once")
    .option("--grace <duration>", "how long the old secret goes on working (default: 1d)", period);
  keys.define(withExpiryOptions(rotate), {
    example: "keys rotate KEY_ID --grace 12h",
    run: ({ api, id, options: { grace, ...options } }) =>
      api.json({
        method: "POST",
        path: `${keys.pathOf(id)}/rotate`,
        body: { ...withExpiry(options), graceSeconds: grace },
      }),
    show: withSecret("key"),
  });
  const find = keys.command("find", "show the record of the key on standard input");
  keys.define(find.allowExcessArguments(), {
    example: "keys find < leaked-key.txt",
    run: async ({ api, id }) => {
      if (id) throw new OperatorError("Give the key on standard input, not as an argument.");
      const key = await readKeyFromStdin();
      return api.json({ method: "POST", path: `${keys.path}/lookup`, body: { key } });
    },
  });
  keys.define(
    keys
      .command("revoke-all", "end all of a tenant's keys for good")
      .requiredOption("--tenant <id>", "whose")
      .option("--reason <text>", "why")
      .option("-y, --yes", "do not ask first"),
    {
      example: 'keys revoke-all --tenant acme --reason "account taken over"',
      run: async ({ api, options: { tenant, reason, yes } }) => {
        const path = `/v1/tenants/${segment(String(tenant))}/keys/revoke`;
        if (!yes) await confirm(`Revoke every key of ${tenant}, for good?`);
        return api.json({ method: "POST", path, body: { reason } });
      },
      show: ({ revoked, tenant }) =>
        harmless(`Revoked ${revoked} ${revoked === 1 ? "key" : "keys"} of ${tenant}.`),
    },
  );
}

export function addKeyCommands(program: Command, define: Define): void {
  const keys = new Resource(program, define, "keys", "manage API keys", "KEY_ID");
  const create = keys
    .command("create", "create a key, and show its secret this once")
    .requiredOption("--tenant <id>", "the tenant that owns it")
    .requiredOption("--name <text>", "a name for people")
    .option("--environment <name>", "live or test (default: live)");
  define(withFields(create), {
    example: "keys create --tenant acme --name backend --scopes orders:read,orders:write",
    run: ({ api, options }) =>
      api.json({ method: "POST", path: keys.path, body: withExpiry(options) }),
    show: withSecret("key"),
  });
  keys
    .addList(["id", "tenant", "name", "hint", "status", "expiresAt", "lastUsedAt"])
    .option("--tenant <id>", "only this tenant's")
    .option("--status <status>", "only the active, disabled, expired or revoked")
    .option("--environment <name>", "only live or only test keys")
    .option("-q, --q <text>", "search names, hints, subjects and ids")
    .option("--name <text>", "only those whose name holds this text")
    .option("--hint <text>", "only those whose hint holds this text")
    .option("--subject <text>", "only those with this subject")
    .option("--unused-since <time>", "only those made before this time and not used since")
    .option("--expires-before <time>", "only those that expire before this time");
  keys.addGet();
  withFields(
    keys.addUpdate("--scopes orders:read", withExpiry).option("--name <text>", "its name"),
  );
  keys.addStatusChange("disable", "refuse a key until it is enabled");
  keys.addStatusChange("enable", "accept a disabled key again");
  define(keys.command("revoke <id>", "end a key for good").option("--reason <text>", "why"), {
    example: 'keys revoke KEY_ID --reason "left in a public repository"',
    run: ({ api, id, options }) =>
      api.json({ method: "POST", path: `${keys.pathOf(id)}/revoke`, body: options }),
    show: ({ id, name, tenant }) => harmless(`Revoked ${id} (${name}) of ${tenant}.`),
  });
  addSecretCommands(keys);
  keys.addDelete("delete the key and its record");
}
