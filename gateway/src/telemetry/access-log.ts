import type { Logger } from "@tollgate/shared/log";
import { statusOf, type Visit } from "../visit.ts";

export type AccessLog = (visit: Visit, cost: number, latencyMs: number) => void;

const MAX_PATH_LENGTH = 512;
const SECRETS = /_(?:live|test)_[0-9A-Za-z]{20,}|(?:eyJ|eyA|ewo)[\w-]{8,}\.[\w.-]+/g;

/** Clients do put keys and tokens where they do not belong. */
const withoutSecrets = (text: string): string => text.replace(SECRETS, "[redacted]");

const rounded = (milliseconds: number): number => Math.round(milliseconds * 100) / 100;

/** One line per request. The query is left out whole, since any parameter may be a secret. */
export function createAccessLog(log: Logger, enabled: () => boolean): AccessLog {
  return function logRequest(visit, cost, latencyMs) {
    if (!enabled()) return;
    const { exchange, caller } = visit;
    log.info(
      {
        requestId: withoutSecrets(exchange.id),
        method: visit.method,
        path: withoutSecrets(visit.path).slice(0, MAX_PATH_LENGTH),
        status: statusOf(exchange),
        code: exchange.refusal,
        route: visit.route?.name,
        tenant: caller?.tenant.id,
        key: caller?.key?.id,
        address: visit.address,
        cost,
        ms: rounded(latencyMs),
        upstreamMs: exchange.upstreamMs === undefined ? undefined : rounded(exchange.upstreamMs),
        bytesIn: exchange.bytesIn,
        bytesOut: exchange.bytesOut,
      },
      "request",
    );
  };
}
