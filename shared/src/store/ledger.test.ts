import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { createDatabase, queryPostgres } from "../../../test/harness/postgres.ts";
import { needs } from "../../../test/harness/programs.ts";
import { createLogger } from "../log.ts";
import { createLedger } from "./ledger.ts";
import { openStore } from "./open.ts";
import type { Store } from "./types.ts";

describe.runIf(needs("postgres"))("the ledger", () => {
  let database: Awaited<ReturnType<typeof createDatabase>>;
  let store: Store;
  beforeAll(async () => {
    database = await createDatabase();
    store = await openStore({ url: database.url }, createLogger("silent"));
    await queryPostgres(
      database.url,
      `insert into tenant_revisions select 't' || n, n from generate_series(1, 10000) n;
       insert into counters select 't' || n, 'credits', n, null from generate_series(1, 10000) n;
       insert into counters values ('t1', 'expired', 1, now())`,
    );
  });
  afterAll(async () => {
    await store?.close();
    await database?.drop();
  });
  const numbers = Array.from({ length: 10_000 }, (_, n) => n + 1);

  test("reads 10,000 tenants in 40 queries, and gives each its own", async () => {
    const run = vi.fn(store.run);
    const ledger = createLedger({ ...store, run });
    expect(await Promise.all(numbers.map((n) => ledger.read(`t${n}`)))).toEqual(
      numbers.map((n) => ({
        revision: n,
        counters: [{ tenant: `t${n}`, id: "credits", used: n, expiresAt: null }],
      })),
    );
    expect(run).toHaveBeenCalledTimes(40);
    expect(await ledger.read("nobody")).toEqual({ revision: 0, counters: [] });
  });

  test("fails all who wait with one query, and then recovers", async () => {
    const run = vi.fn(store.run).mockRejectedValueOnce(new Error("Postgres is down"));
    const ledger = createLedger({ ...store, run });
    const reads = await Promise.allSettled(numbers.map((n) => ledger.read(`t${n}`)));
    expect(reads.filter(({ status }) => status === "fulfilled")).toEqual([]);
    expect(run).toHaveBeenCalledTimes(1);
    expect((await ledger.read("t7")).revision).toBe(7);
  });

  test("moves past a lost revision once, however many processes notice it", async () => {
    const ledgers = [createLedger(store), createLedger(store), createLedger(store)];
    const moved = await Promise.all(ledgers.map((ledger) => ledger.overtake(50_000)));
    expect(moved.filter(Boolean)).toHaveLength(1);
    for (const tenant of ["t1", "nobody"]) {
      expect((await ledgers[0].read(tenant)).revision).toBeGreaterThan(50_000);
    }
  });
});
