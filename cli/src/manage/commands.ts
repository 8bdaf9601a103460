import type { Command } from "commander";
import { definer } from "./action.ts";
import { addBlockCommands, addSigningKeyCommands } from "./edge.ts";
import { addKeyCommands } from "./keys.ts";
import { addPlanCommands } from "./plans.ts";
import { addAuditCommand, addUsageCommand } from "./reports.ts";
import { addTenantCommands } from "./tenants.ts";

/** The commands that drive the admin API. They throw OperatorError, for the caller to print. */
export function addManageCommands(program: Command, env: NodeJS.ProcessEnv): void {
  const define = definer(env);
  addPlanCommands(program, define);
  addTenantCommands(program, define);
  addKeyCommands(program, define);
  addUsageCommand(program, define);
  addAuditCommand(program, define);
  addBlockCommands(program, define);
  addSigningKeyCommands(program, define);
}
