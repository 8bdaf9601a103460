import type { Report as ServerReport } from "../../../src/usage/schema.ts";
import type { Wire } from "../api/wire.ts";

export type Report = Wire<ServerReport>;

const STEP_MS = { hour: 3_600_000, day: 86_400_000 };

export const RANGES = {
  "24 hours": { interval: "hour", steps: 24 },
  "7 days": { interval: "day", steps: 7 },
  "30 days": { interval: "day", steps: 30 },
  "90 days": { interval: "day", steps: 90 },
} as const;
export type Range = keyof typeof RANGES;

/** Whole steps only, so that the text, and with it the query, holds still between renders. */
export function startOf(range: Range, now = Date.now()): string {
  const { interval, steps } = RANGES[range];
  const step = STEP_MS[interval];
  return new Date((Math.floor(now / step) - steps + 1) * step).toISOString();
}

export interface Point {
  time: string;
  Admitted: number;
  Refused: number;
  /** Null where nothing was admitted: no traffic is not a latency of zero. */
  Average: number | null;
}

/** One point for each step of the range. The report leaves out those without traffic. */
export function pointsOf(report: Report, range: Range): Point[] {
  const { interval, steps } = RANGES[range];
  const rows = new Map(report.data.map((row) => [Date.parse(row.start ?? ""), row]));
  const format = new Intl.DateTimeFormat("en-US", {
    timeZone: "UTC",
    ...(interval === "hour"
      ? { hour: "2-digit", minute: "2-digit", hourCycle: "h23" }
      : { month: "short", day: "numeric" }),
  });
  return Array.from({ length: steps }, (_, step) => {
    const start = Date.parse(report.from) + step * STEP_MS[interval];
    const row = rows.get(start);
    return {
      time: format.format(start),
      Admitted: row?.requests ?? 0,
      Refused: row?.refused ?? 0,
      Average: row?.requests ? row.latencyMsAvg : null,
    };
  });
}
