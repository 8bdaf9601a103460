import type { Command } from "commander";
import { type Define, Resource } from "./action.ts";
import { json } from "./options.ts";

const LIMITS = "the list of limits, as JSON or @file";
const CAPS = "caps on keys (maxKeys, maxLifetimeDays, scopes), as JSON or @file";

export function addPlanCommands(program: Command, define: Define): void {
  const plans = new Resource(program, define, "plans", "manage plans and their limits", "starter");
  define(
    plans
      .command("create <id>", "create a plan")
      .requiredOption("--limits <json>", LIMITS, json)
      .option("--key-caps <json>", CAPS, json)
      .option("--name <text>", "a name for people (default: the id)"),
    {
      example: `plans create starter --limits '[{"name":"rate","type":"bucket","limit":60,"per":"1m"}]'`,
      run: ({ api, id, options }) =>
        api.json({ method: "POST", path: plans.path, body: { id, ...options } }),
    },
  );
  plans.addList(["id", "name", "limits"]);
  plans.addGet();
  plans
    .addUpdate("--limits @limits.json")
    .option("--limits <json>", LIMITS, json)
    .option("--key-caps <json>", CAPS, json)
    .option("--name <text>", "a name for people");
  plans.addDelete("delete a plan that no tenant is on");
}
