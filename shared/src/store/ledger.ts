import { setImmediate } from "node:timers/promises";
import { and, eq, gt, inArray, isNull, or, sql } from "drizzle-orm";
import type { Books, Ledger } from "../limits/types.ts";
import { EVERY_TENANT, overtake } from "./rewind.ts";
import { tenantRevisions } from "./tables/revisions.ts";
import { counters } from "./tables/usage.ts";
import type { Store } from "./types.ts";

/** Requests wait for this read, so it gives up sooner than other queries. */
export const LOOKUP_DEADLINE_MS = 2000;
const TENANTS_PER_QUERY = 256;

interface Reader {
  tenant: string;
  resolve(books: Books): void;
  reject(error: unknown): void;
}

async function readBooks(store: Store, tenants: string[]): Promise<Map<string, Books>> {
  const live = or(isNull(counters.expiresAt), gt(counters.expiresAt, sql`now()`));
  const rows = await store.run(
    (db) =>
      db
        .select({
          tenant: tenantRevisions.tenant,
          revision: tenantRevisions.revision,
          counter: counters,
        })
        .from(tenantRevisions)
        .leftJoin(counters, and(eq(counters.tenant, tenantRevisions.tenant), live))
        .where(inArray(tenantRevisions.tenant, [...tenants, EVERY_TENANT])),
    LOOKUP_DEADLINE_MS,
  );
  const found = new Map<string, Books>();
  for (const { tenant, revision, counter } of rows) {
    const books = found.get(tenant) ?? { revision, counters: [] };
    found.set(tenant, books);
    if (!counter) continue;
    books.counters.push({ ...counter, expiresAt: counter.expiresAt?.getTime() ?? null });
  }
  return found;
}

/**
 * When Redis returns, every active tenant is read at once. So reads share queries, and take one
 * connection between them, which leaves the others to key lookups and the poll for revisions.
 */
export function createLedger(store: Store): Ledger {
  const waiting: Reader[] = [];
  let draining = false;
  let overtaking: Promise<boolean> | undefined;

  async function drain(): Promise<void> {
    draining = true;
    await setImmediate();
    while (waiting.length > 0) {
      const batch = waiting.splice(0, TENANTS_PER_QUERY);
      try {
        const tenants = batch.map(({ tenant }) => tenant);
        const found = await readBooks(store, tenants);
        // A tenant that a restore took away has no row, but may still be cached.
        const absent = found.get(EVERY_TENANT) ?? { revision: 0, counters: [] };
        for (const { tenant, resolve } of batch) resolve(found.get(tenant) ?? absent);
      } catch (error) {
        // Those behind would otherwise wait out one deadline for each batch ahead of them.
        for (const { reject } of [...batch, ...waiting.splice(0)]) reject(error);
      }
    }
    draining = false;
  }

  return {
    read: (tenant) =>
      new Promise((resolve, reject) => {
        waiting.push({ tenant, resolve, reject });
        if (!draining) void drain();
      }),
    overtake(seen) {
      if (overtaking) return overtaking.then(() => false);
      overtaking = overtake(store, seen).finally(() => {
        overtaking = undefined;
      });
      return overtaking;
    },
  };
}
