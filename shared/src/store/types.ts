import type { PgDatabase, PgQueryResultHKT } from "drizzle-orm/pg-core";

/** Drizzle on Postgres or on PGlite, or a transaction on either. */
export type Database = PgDatabase<PgQueryResultHKT>;

export interface Store {
  /**
   * Runs queries, or a transaction, and rejects once the deadline passes. It is the only way to
   * the database, so that no call is without a deadline.
   */
  run<T>(work: (db: Database) => PromiseLike<T>, deadlineMs?: number): Promise<T>;
  close(): Promise<void>;
}
