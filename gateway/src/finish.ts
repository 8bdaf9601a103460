import type { Signals } from "./signals/signals.ts";
import type { AccessLog } from "./telemetry/access-log.ts";
import type { GatewayMetrics } from "./telemetry/metrics.ts";
import type { UsageBuffer } from "./usage/buffer.ts";
import { parseCost } from "./usage/cost.ts";
import type { Visit } from "./visit.ts";

export interface FinishParts {
  usage: UsageBuffer;
  metrics: GatewayMetrics;
  signals: Signals;
  accessLog: AccessLog;
}

/** The end of every request: settles what it cost, then counts and logs it. */
export function finishVisit(
  visit: Visit,
  { usage, metrics, signals, accessLog }: FinishParts,
): void {
  const { exchange, route, grant } = visit;
  let cost = 0;
  if (grant && route && exchange.reached) {
    const { reportedCost } = exchange;
    const reported = reportedCost === undefined ? route.cost : parseCost(reportedCost);
    if (reported === undefined) metrics.costIgnored(route.name);
    cost = reported ?? route.cost;
  }
  grant?.settle(cost);

  const latencyMs = performance.now() - exchange.startedAt;
  usage.add(visit, cost, latencyMs, Date.now());
  metrics.request(visit, latencyMs);
  signals.observe(visit);
  accessLog(visit, cost, latencyMs);
}
