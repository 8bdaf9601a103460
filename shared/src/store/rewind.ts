/**
 * Postgres can go back in time: a restored backup, or a failover to a replica that was behind. Its
 * revisions would then be given out a second time, and a cache that had seen them would miss a
 * revocation. Whoever notices moves the counter past all that was lost, and voids every cache.
 */
import { eq, sql } from "drizzle-orm";
import { revision, tenantRevisions } from "./tables/revisions.ts";
import type { Store } from "./types.ts";

/** In the place of a tenant's id: nothing read before this revision holds, for any tenant. */
export const EVERY_TENANT = "*";

/** Another cache may have seen more of the lost revisions than the one that noticed. */
const MARGIN = 1_000_000;
/** It writes a row for every tenant. */
const DEADLINE_MS = 60_000;

export const REWOUND =
  "Postgres has lost writes, as after a restore; every cached key will be read from it again";

/** Moves every revision past `seen`, which Postgres has lost. False if that was done already. */
export function overtake(store: Store, seen: number): Promise<boolean> {
  return store.run(
    (db) =>
      db.transaction(async (tx) => {
        await tx.select().from(revision).for("update");
        const [voided] = await tx
          .select()
          .from(tenantRevisions)
          .where(eq(tenantRevisions.tenant, EVERY_TENANT));
        if (voided && voided.revision > seen) return false;

        const past = sql`greatest(${revision.value}, ${seen}) + ${MARGIN}`;
        await tx.update(revision).set({ value: past, settings: past });
        await tx
          .insert(tenantRevisions)
          .values({ tenant: EVERY_TENANT, revision: 0 })
          .onConflictDoNothing();
        await tx.update(tenantRevisions).set({ revision: sql`(select value from ${revision})` });
        return true;
      }),
    DEADLINE_MS,
  );
}
