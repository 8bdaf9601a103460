import { type Command, Option } from "commander";
import type { Define } from "./action.ts";
import type { Fields } from "./client.ts";
import { wholeNumber } from "./options.ts";
import { harmless, table } from "./output.ts";

interface Report extends Fields {
  groupBy: string[];
  totals: Fields;
  data: Fields[];
}

const FIGURES = ["requests", "cost", "refused", "bytesIn", "bytesOut", "latencyMsAvg"];

function showReport({ from, to, interval, groupBy, totals, data }: Report): string {
  if (data.length === 0) return harmless(`No usage from ${from} to ${to}.`);
  const groups = [...(interval ? ["start"] : []), ...groupBy];
  return table([...data, { ...totals, [String(groups[0])]: "Total" }], [...groups, ...FIGURES]);
}

export function addUsageCommand(program: Command, define: Define): void {
  const command = program
    .command("usage")
    .description("report requests, cost and refusals")
    .option("--tenant <id>", "only this tenant's")
    .option("--key <id>", "only this key's")
    .option("--route <name>", "only this route's")
    .option("--from <time>", "an RFC 3339 time or a date (default: 30 days ago)")
    .option("--to <time>", "the first time not included (default: now)")
    .option("--interval <unit>", "a row for each hour, day or month")
    .option("--group-by <list>", "a row for each tenant, key or route; several with commas")
    .addOption(new Option("--csv", "print CSV").conflicts("json"));
  define<Report>(command, {
    example: "usage --from 2030-01-01 --to 2030-02-01 --group-by tenant --csv",
    run: ({ api, options: { csv, ...query } }) =>
      csv
        ? api.text({ path: "/v1/usage", query: { ...query, format: "csv" } })
        : api.json<Report>({ path: "/v1/usage", query }),
    show: showReport,
  });
}

export function addAuditCommand(program: Command, define: Define): void {
  const command = program
    .command("audit")
    .description("list changes, newest first")
    .option("--tenant <id>", "only changes to this tenant and its keys")
    .option("--actor <name>", "only changes by this actor")
    .option("--action <name>", "only this action, such as key.revoked")
    .option("--target <id>", "only changes to this record")
    .option("--from <time>", "an RFC 3339 time or a date")
    .option("--to <time>", "the first time not included")
    .option("--limit <count>", "stop after this many", wholeNumber, 100);
  define(command, {
    example: "audit --tenant acme --action key.revoked --json",
    run: ({ api, options: { limit, ...filters } }) => api.list("/v1/audit", filters, Number(limit)),
    show: ({ data }) => table(data, ["at", "actor", "address", "action", "tenant", "target"]),
  });
}
