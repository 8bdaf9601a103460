import type { Command } from "commander";
import { type Define, Resource } from "./action.ts";
import { list, withExpiry, withExpiryOptions } from "./options.ts";
import { harmless, withSecret } from "./output.ts";

const SCOPES = "what it may do, such as keys:read,usage:read or '*'";

export function addTokenCommands(program: Command, define: Define): void {
  const tokens = new Resource(program, define, "tokens", "manage admin tokens", "TOKEN_ID");
  const create = tokens
    .command("create", "create an admin token, and show its secret this once")
    .requiredOption("--name <text>", "a name for people and for the audit log")
    .requiredOption("--scopes <list>", SCOPES, list)
    .option("--tenant <id>", "confine it to this tenant");
  define(withExpiryOptions(create), {
    example: "tokens create --name billing --scopes usage:read,credits:write",
    run: ({ api, options }) =>
      api.json({ method: "POST", path: tokens.path, body: withExpiry(options) }),
    show: withSecret("token"),
  });
  tokens
    .addList(["id", "name", "tenant", "scopes", "status", "expiresAt", "lastUsedAt"])
    .option("--tenant <id>", "only those confined to this tenant")
    .option("--status <status>", "only the active, expired or revoked");
  tokens.addGet();
  withExpiryOptions(tokens.addUpdate("--scopes usage:read", withExpiry))
    .option("--name <text>", "its name")
    .option("--scopes <list>", SCOPES, list);
  define(tokens.command("revoke <id>", "end an admin token for good"), {
    example: "tokens revoke TOKEN_ID",
    run: ({ api, id }) => api.json({ method: "POST", path: `${tokens.pathOf(id)}/revoke` }),
    show: ({ id, name }) => harmless(`Revoked ${id} (${name}).`),
  });
  tokens.addDelete("delete the admin token and its record");
}
