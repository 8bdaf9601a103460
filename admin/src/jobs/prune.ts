import { rowsOf } from "@tollgate/shared/store/results";
import { type SQL, sql, type Table } from "drizzle-orm";
import type { Call } from "../api/call.ts";

const STEP_DEADLINE_MS = 60_000;
const DELETES_PER_STEP = 5000;

/** Deletes a table's stale rows, in steps small enough to hold nothing up. */
export async function prune(
  { store }: Call,
  stop: AbortSignal,
  table: Table,
  stale: SQL,
): Promise<void> {
  const step = sql`
    delete from ${table}
    where ctid = any(array(select ctid from ${table} where ${stale} limit ${DELETES_PER_STEP}))
    returning 1`;
  let deleted = DELETES_PER_STEP;
  while (deleted === DELETES_PER_STEP && !stop.aborted) {
    deleted = rowsOf(await store.run((db) => db.execute(step), STEP_DEADLINE_MS)).length;
  }
}
