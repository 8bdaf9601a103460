#!/usr/bin/env node
import cluster from "node:cluster";
import type { PlaneName } from "@tollgate/shared/config/check-settings";
import { describeError, OperatorError } from "@tollgate/shared/errors";
import { Command, InvalidArgumentError, Option } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { addManageCommands } from "./manage/commands.ts";
import type { ServeFlags } from "./serve/serve.ts";

const { env } = process;
const program = new Command("tollgate")
  .description(manifest.description)
  .version(manifest.version)
  .showHelpAfterError("Add --help to see the commands and options.");

function configured(name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .addOption(new Option("-c, --config <file>", "YAML or JSON config").env("TOLLGATE_CONFIG"))
    .option("--upstream <url>", "add a catch-all route to this URL, which needs a key");
}

function workerCount(text: string): number {
  if (/^[1-9]\d{0,2}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a whole number from 1 to 999: one for each core.");
}

const SERVERS: [string, string, PlaneName[]][] = [
  ["start", "run the gateway and the admin API in one process", ["gateway", "admin"]],
  ["gateway", "run the gateway alone", ["gateway"]],
  ["admin", "run the admin API alone", ["admin"]],
];
for (const [name, description, planes] of SERVERS) {
  const dataDir = new Option("--data-dir <dir>", "embedded mode's data (default: .tollgate)");
  const command = configured(name, description)
    .addOption(dataDir.env("TOLLGATE_DATA_DIR"))
    .action(async (flags: ServeFlags) => {
      if (flags.workers !== undefined && cluster.isPrimary) {
        const { supervise } = await import("./workers/supervisor.ts");
        process.exit(await supervise(flags.workers, flags, env));
      }
      const { serve } = await import("./serve/serve.ts");
      process.exit(await serve(planes, flags, env));
    });
  if (name === "gateway") {
    const workers = new Option("--workers <count>", "run this many processes on the one port");
    command.addOption(workers.env("TOLLGATE_WORKERS").argParser(workerCount));
  }
}

configured("check", "report every problem in a config, and start nothing")
  .argument("[file]", "the same as --config")
  .action(async (file: string | undefined, flags: ServeFlags) => {
    const { check } = await import("./check.ts");
    check({ file: file ?? flags.config, upstream: flags.upstream, env });
  });

addManageCommands(program, env);

try {
  await program.parseAsync();
} catch (error) {
  const known = error instanceof OperatorError;
  const message = known ? error.message : `Tollgate stopped: ${describeError(error)}`;
  process.stderr.write(`${message}\n`, () => process.exit(1));
}
