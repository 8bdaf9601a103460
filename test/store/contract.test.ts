import { describeError } from "@tollgate/shared/errors";
import { migrationStatus, openStore } from "@tollgate/shared/store/open";
import { rowsOf, sqlState } from "@tollgate/shared/store/results";
import { count, time } from "@tollgate/shared/store/tables/columns";
import { eq, sql } from "drizzle-orm";
import { jsonb, pgTable, text } from "drizzle-orm/pg-core";
import fc from "fast-check";
import { afterAll, beforeAll, beforeEach, describe, expect, it } from "vitest";
import { startPgBouncer } from "../harness/pgbouncer.ts";
import { createDatabase, queryPostgres } from "../harness/postgres.ts";
import { needs } from "../harness/programs.ts";
import { scratchDir } from "../harness/scratch.ts";
import { ask, gate, log } from "./stores.ts";

const notes = pgTable("notes", {
  id: text("id").primaryKey(),
  body: jsonb("body"),
  size: count("size"),
  at: time("at"),
});

describe.for([
  { kind: "PGlite", programs: [] },
  { kind: "Postgres", programs: ["postgres"] },
  { kind: "PgBouncer", programs: ["postgres", "pgbouncer"] },
])("the store on $kind", ({ kind, programs }) => {
  describe.runIf(needs(...programs))("opened by several at once where it can be", () => {
    let store;
    let location;
    let database;
    let bouncer;
    let before;
    const ids = async () => (await ask(store, "select id from notes order by id")).map((r) => r.id);
    const add = (db, id) => db.insert(notes).values({ id });

    beforeAll(async () => {
      if (kind === "PGlite") location = { dataDir: scratchDir("store") };
      else {
        database = await createDatabase();
        const name = new URL(database.url).pathname.slice(1);
        await queryPostgres(
          database.url,
          `alter database ${name} set timezone = 'Asia/Kolkata';
           alter database ${name} set datestyle = 'German';
           alter database ${name} set default_transaction_isolation = 'serializable'`,
        );
        if (kind === "PgBouncer") bouncer = await startPgBouncer(database.url);
        location = { url: (bouncer ?? database).url };
      }
      before = await migrationStatus(location, log);
      const starts = Array.from({ length: database ? 8 : 1 }, () => openStore(location, log));
      const [first, ...others] = await Promise.all(starts);
      store = first;
      await Promise.all(others.map((other) => other.close()));
      await ask(
        store,
        "create table notes (id text primary key, body jsonb, size bigint, at timestamptz(3))",
      );
    });
    beforeEach(async () => void (await ask(store, "delete from notes")));
    afterAll(async () => {
      await store?.close();
      await bouncer?.stop();
      await database?.drop();
    });

    it("applies each migration once, and none for a status", async () => {
      expect(before).toMatchObject({ applied: 0, unknown: 0 });
      expect(await ask(store, "select id from tollgate_migrations")).toHaveLength(before.pending);
      expect(await ask(store, "select id from plans")).toHaveLength(3);
    });

    it("fails a select whose function wrote what could not be committed", async () => {
      await ask(store, "create table once (n int unique deferrable initially deferred)");
      await ask(
        store,
        "create function twice() returns void language sql as 'insert into once values (1), (1)'",
      );
      expect(await ask(store, "select twice()").catch(sqlState)).toBe("23505");
      expect(await ask(store, "select n from once")).toEqual([]);
    });

    it("stores JSON as JSON, and reads back numbers and times as written", async () => {
      const row = { id: "a", body: { list: [1, "é"] }, size: 2 ** 53 - 1, at: new Date(1e12 + 7) };
      await store.run((db) => db.insert(notes).values(row));
      expect(await store.run((db) => db.select().from(notes))).toEqual([row]);
      expect(
        await ask(store, "select body, body->'list'->>1 as item, size, at, 1.5 as n from notes"),
      ).toEqual([
        {
          body: row.body,
          item: "é",
          size: "9007199254740991",
          at: "2001-09-09 01:46:40.007+00",
          n: "1.5",
        },
      ]);
      expect(await store.run((db) => db.$count(notes))).toBe(1);
    });

    it("carries raw parameters of every kind unchanged", async () => {
      const word = fc.oneof(fc.string({ unit: "grapheme" }), fc.constantFrom("NULL", '\\"{,}', ""));
      await fc.assert(
        fc.asyncProperty(
          word,
          fc.array(word),
          fc.integer(),
          fc.boolean(),
          async (s, list, n, b) => {
            const query = sql`select ${s}::text as s, ${sql.param(list)}::text[] as list, ${n}::int as n,
            ${b}::bool as b, ${JSON.stringify({ s })}::jsonb as json, ${null}::text as nothing,
            ${new Date(0)}::timestamptz as at`;
            expect(rowsOf(await store.run((db) => db.execute(query)))).toEqual([
              { s, list, n, b, json: { s }, nothing: null, at: "1970-01-01 00:00:00+00" },
            ]);
          },
        ),
        { seed: 1, numRuns: 40 },
      );
    });

    it("reports a refusal's SQLSTATE, keeps its parameters out of the log, and carries on", async () => {
      await store.run((db) => add(db, "hunter2"));
      const duplicate = await store.run((db) => add(db, "hunter2")).catch((error) => error);
      expect(sqlState(duplicate)).toBe("23505");
      expect(describeError(duplicate)).not.toContain("hunter2");
      const failure = (query) => store.run((db) => db.execute(query)).catch(sqlState);
      expect(await failure(sql`select ${1} from nowhere`)).toBe("42P01");
      expect(await failure(sql`select ${"a\0b"}::text`)).toBe("22021");
      expect(sqlState(Object.assign(new Error(), { code: "EPIPE" }))).toBeUndefined();
      expect(await ids()).toEqual(["hunter2"]);
    });

    it("keeps a transaction apart from the queries around it", async () => {
      const [written, finish] = [gate(), gate()];
      const doomed = store.run((db) =>
        db.transaction(async (tx) => {
          await add(tx, "doomed");
          written.open();
          await finish.opened;
          throw new Error("changed my mind");
        }),
      );
      await written.opened;
      const [seen, other] = [ids(), store.run((db) => add(db, "other"))];
      setImmediate(finish.open);
      await expect(doomed).rejects.toThrow("changed my mind");
      expect(await seen).not.toContain("doomed");
      await other;
      expect(await ids()).toEqual(["other"]);
    });

    it("loses no update among concurrent transactions", async () => {
      await store.run((db) => db.insert(notes).values({ id: "n", size: 0 }));
      const increment = async (tx) => {
        const [{ size }] = await tx.select().from(notes).for("update");
        await tx
          .update(notes)
          .set({ size: size + 1 })
          .where(eq(notes.id, "n"));
      };
      await Promise.all(
        Array.from({ length: 40 }, () => store.run((db) => db.transaction(increment))),
      );
      expect(await ask(store, "select size from notes")).toEqual([{ size: "40" }]);
    });

    it("rolls back a nested transaction alone", async () => {
      await store.run((db) =>
        db.transaction(async (tx) => {
          await add(tx, "outer");
          const nested = tx.transaction(async (inner) => {
            await add(inner, "inner");
            await inner.transaction((innermost) => add(innermost, "innermost"));
            await add(inner, "outer");
          });
          expect(await nested.catch(sqlState)).toBe("23505");
        }),
      );
      expect(await ids()).toEqual(["outer"]);
    });

    it("does not call a transaction committed when an error in it was swallowed", async () => {
      const careless = async (tx) => {
        await add(tx, "a");
        await add(tx, "a").catch(() => {});
      };
      expect(await store.run((db) => db.transaction(careless)).catch(sqlState)).toBe("25P02");
    });

    it("never commits a transaction whose deadline passed, and frees its locks", async () => {
      const [finish, finished] = [gate(), gate()];
      const slow = async (tx) => {
        await add(tx, "a");
        await finish.opened;
        await add(tx, "late").finally(finished.open);
      };
      await expect(store.run((db) => db.transaction(slow), 1000)).rejects.toThrow("within 1000 ms");
      await store.run((db) => add(db, "a"));
      finish.open();
      await finished.opened;
      expect(await ids()).toEqual(["a"]);
    });

    // The shorter stall ends before the server's own timeouts, the longer one after.
    it.for([310, 800])("does not commit when this process stalls for %i of 300 ms", async (ms) => {
      const stalling = async (tx) => {
        await add(tx, "a");
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
      };
      await expect(store.run((db) => db.transaction(stalling), 300)).rejects.toThrow();
      // Sooner than a restart of the embedded database would allow.
      expect(await ask(store, "select id from notes", 4000)).toEqual([]);
    });

    it("refuses a query on a transaction that has ended", async () => {
      const straggler = store.run(async (db) => add(await db.transaction(async (tx) => tx), "a"));
      expect(await straggler.catch(describeError)).toBe("the transaction has ended");
    });

    it("finishes work in progress when closed, and then refuses a newer release's database", async () => {
      const write = ask(store, "insert into tollgate_migrations values (9999999999999)");
      await store.close();
      await write;
      await expect(ids()).rejects.toThrow("the store is closed");
      await expect(openStore(location, log)).rejects.toThrow("migrated by a newer release");
      expect(await migrationStatus(location, log)).toEqual({
        applied: before.pending,
        pending: 0,
        unknown: 1,
      });
    });
  });
});
