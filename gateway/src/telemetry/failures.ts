import { describeError } from "@tollgate/shared/errors";
import type { Logger } from "@tollgate/shared/log";

const QUIET_MS = 10_000;

/** Counts every failure, and logs one in ten seconds: an outage repeats itself. */
export function reportFailures(
  log: Logger,
  message: string,
  count: () => void,
): (error: unknown) => void {
  let loggedAt = -Infinity;
  return (error) => {
    count();
    if (performance.now() - loggedAt < QUIET_MS) return;
    loggedAt = performance.now();
    log.warn({ error: describeError(error) }, message);
  };
}
