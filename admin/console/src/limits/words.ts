import type { Limit } from "@tollgate/shared/limits/schema";
import { count, plural } from "../ui/format.ts";

export type { Limit };

/** A limit from a plan, a live meter or the editor. */
export interface LimitShape {
  type: Limit["type"];
  limit: number;
  per?: string;
  burst?: number;
  routes?: string[];
}

const UNITS: Record<string, string> = {
  ms: "millisecond",
  s: "second",
  m: "minute",
  h: "hour",
  d: "day",
};

/** "1m" is "minute" and "15m" is "15 minutes", to follow "per" or "any". */
function span(per = ""): string {
  const [, amount, unit = ""] = /^(\d+)(ms|s|m|h|d)$/.exec(per) ?? [];
  const noun = UNITS[unit];
  if (!noun) return per;
  return Number(amount) === 1 ? noun : plural(Number(amount), noun);
}

function rule({ type, limit, per, burst = limit }: LimitShape): string {
  const requests = plural(limit, "request");
  switch (type) {
    case "bucket":
      return `${requests} per ${span(per)}, in bursts of up to ${count(burst)}`;
    case "window":
      return `At most ${requests} in any ${span(per)}`;
    case "quota":
      return `${requests} per calendar ${per} (UTC)`;
    case "concurrency":
      return `At most ${requests} in progress at once`;
  }
}

export function describeLimit(limit: LimitShape): string {
  const { routes = [] } = limit;
  const names = new Intl.ListFormat("en-US").format(routes);
  const where =
    routes.length > 0 ? `, on the ${names} route${routes.length > 1 ? "s" : ""} only` : "";
  return `${rule(limit)}${where}.`;
}
