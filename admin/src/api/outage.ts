import { describeError } from "@tollgate/shared/errors";
import type { Logger } from "@tollgate/shared/log";
import { sqlState } from "@tollgate/shared/store/results";
import type { Store } from "@tollgate/shared/store/types";
import { ApiError } from "./problems.ts";

/** SQLSTATE classes for bad data, a broken constraint and bad SQL: a retry would not help. */
const OUR_FAULT = /^(?:22|23|42)/;

function isOutage(error: unknown): boolean {
  if (!(error instanceof Error) || error instanceof ApiError) return false;
  if (error instanceof TypeError || error instanceof RangeError) return false;
  return !OUR_FAULT.test(sqlState(error) ?? "");
}

/** The same store, failing with a 503 where the database is what failed. */
export function reportingOutages(store: Store, log: Logger): Store {
  return {
    close: () => store.close(),
    async run(work, deadlineMs) {
      try {
        return await store.run(work, deadlineMs);
      } catch (error) {
        if (!isOutage(error)) throw error;
        log.warn({ error: describeError(error) }, "the database did not answer an admin request");
        throw new ApiError(
          "store_unavailable",
          "The database did not answer. Try again; a change may or may not have been stored.",
          { headers: { "Retry-After": "1" } },
        );
      }
    },
  };
}
