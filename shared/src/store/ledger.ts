import { and, eq, gt, isNull, or, sql } from "drizzle-orm";
import type { Ledger } from "../limits/types.ts";
import { revision, tenantRevisions } from "./tables/revisions.ts";
import { counters } from "./tables/usage.ts";
import type { Store } from "./types.ts";

/** Requests wait for this read, so it gives up sooner than other queries. */
export const LOOKUP_DEADLINE_MS = 2000;

export function createLedger(store: Store): Ledger {
  return {
    async read(tenant) {
      const live = or(isNull(counters.expiresAt), gt(counters.expiresAt, sql`now()`));
      const rows = await store.run(
        (db) =>
          db
            .select({ revision: tenantRevisions.revision, counter: counters })
            // Joined from a row that always exists, so an unknown tenant reads as revision 0.
            .from(revision)
            .leftJoin(tenantRevisions, eq(tenantRevisions.tenant, tenant))
            .leftJoin(counters, and(eq(counters.tenant, tenant), live)),
        LOOKUP_DEADLINE_MS,
      );
      return {
        revision: rows[0]?.revision ?? 0,
        counters: rows.flatMap(({ counter }) =>
          counter ? [{ ...counter, expiresAt: counter.expiresAt?.getTime() ?? null }] : [],
        ),
      };
    },
  };
}
