import { Deadline } from "./deadline.ts";
import type { Driver } from "./driver.ts";

const STEP_DEADLINE_MS = 60_000;

/** The statements that autovacuum would run now, by about its own thresholds. */
const DUE = `
  select format('vacuum (analyze %s) %s', stale::text, relid::regclass)
  from pg_stat_all_tables stats
  join pg_class class on class.oid = relid,
  lateral (select n_mod_since_analyze > 500 + 0.1 * reltuples as stale) analysis
  where stale or n_dead_tup > 50 + 0.02 * reltuples or age(relfrozenxid) > 100000000`;

/**
 * PGlite has no background processes. Without this, old row versions and the write-ahead log grow
 * for as long as it runs. Each step queues on its own, so that lookups get in between.
 */
export async function tidy(driver: Driver): Promise<void> {
  await step(driver, "select pg_stat_force_next_flush()");
  for (const [statement] of await step(driver, DUE)) await step(driver, String(statement));
  await step(driver, "checkpoint");
}

// Not through the Store, since VACUUM cannot run in a transaction.
async function step(driver: Driver, statement: string): Promise<unknown[][]> {
  const deadline = new Deadline(STEP_DEADLINE_MS);
  try {
    const connection = await driver.connect("write", deadline.signal);
    const result = deadline.race(connection.query(statement, []));
    return (await result.finally(connection.discard)).rows;
  } finally {
    deadline.expire();
  }
}
