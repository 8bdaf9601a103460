// Drizzle's own migrator takes no lock, and passes over a database that is newer than the code.
import { sql } from "drizzle-orm";
import { type MigrationMeta, readMigrationFiles } from "drizzle-orm/migrator";
import { OperatorError } from "../errors.ts";
import { rowsOf } from "./results.ts";
import { shippedPath } from "./shipped.ts";
import type { Database, Store } from "./types.ts";

/** Counts of migrations. */
export interface MigrationStatus {
  applied: number;
  pending: number;
  /** Applied, but not part of this release: a newer one has used the database. */
  unknown: number;
}

/** An index on a large table takes a while, and every other starting process waits for it. */
const MIGRATION_DEADLINE_MS = 600_000;
/** "toll" in ASCII. */
const MIGRATION_LOCK = 0x746f6c6c;

export async function readStatus(db: Database): Promise<MigrationStatus> {
  const { applied, pending, unknown } = await compare(db);
  return { applied, pending: pending.length, unknown };
}

/** Applies all pending migrations or none, and returns how many. Safe to run from many processes. */
export async function migrate(store: Store): Promise<number> {
  // The usual start has nothing to do, and so needs neither the lock nor the right to create tables.
  if ((await store.run(pendingMigrations)).length === 0) return 0;
  return store.run((db) => db.transaction(applyPending), MIGRATION_DEADLINE_MS);
}

async function applyPending(tx: Database): Promise<number> {
  // Held by the transaction and not the session, which PgBouncer would hand to someone else.
  await tx.execute(sql`select pg_advisory_xact_lock(${MIGRATION_LOCK})`);
  await tx.execute(sql`create table if not exists tollgate_migrations (
    id bigint primary key,
    applied_at timestamptz not null default now()
  )`);
  const pending = await pendingMigrations(tx);
  for (const migration of pending) {
    for (const statement of migration.sql) await tx.execute(sql.raw(statement));
    await tx.execute(sql`insert into tollgate_migrations (id) values (${migration.folderMillis})`);
  }
  return pending.length;
}

async function pendingMigrations(db: Database): Promise<MigrationMeta[]> {
  const { pending, unknown } = await compare(db);
  if (unknown > 0) {
    throw new OperatorError(
      "The database was migrated by a newer release of Tollgate: run that release, or restore a backup from before the upgrade.",
    );
  }
  return pending;
}

/** A migration is known by its timestamp in the journal; a hash would change with line endings. */
async function compare(
  db: Database,
): Promise<{ applied: number; pending: MigrationMeta[]; unknown: number }> {
  const known = readMigrationFiles({
    migrationsFolder: shippedPath("migrations", "shared/migrations"),
  });
  const exists = await db.execute(sql`select where to_regclass('tollgate_migrations') is not null`);
  const rows = rowsOf(exists).length
    ? await db.execute(sql`select id from tollgate_migrations`)
    : [];
  const done = new Set(rowsOf<{ id: string }>(rows).map(({ id }) => Number(id)));
  const pending = known.filter(({ folderMillis }) => !done.has(folderMillis));
  const applied = known.length - pending.length;
  return { applied, pending, unknown: done.size - applied };
}
