// Every statement runs in a transaction, because only there can the server be told our deadline in
// a way that PgBouncer allows (SET LOCAL). The server then keeps it even if this process freezes:
// it cancels a late statement, ends an idle transaction, and refuses a late commit.
import type { PgTransactionConfig } from "drizzle-orm/pg-core";
import type { Deadline } from "./deadline.ts";
import type { Connection, Driver, Lane, Result } from "./driver.ts";
import { LOOKUP_DEADLINE_MS } from "./ledger.ts";
import { sqlState } from "./results.ts";

export type Query = Connection["query"];

/** Even under a long deadline, such as a migration's, a frozen process loses its locks soon. */
const MAX_IDLE_MS = 30_000;
const DIVISION_BY_ZERO = "22012";

/** A statement outside any transaction of the caller's. A select costs one round trip. */
export async function runStatement(
  driver: Driver,
  deadline: Deadline,
  text: string,
  params: (string | null)[],
): Promise<Result> {
  if (!/^[\s(]*select\b/i.test(text)) {
    return runTransaction(driver, deadline, {}, (query) => query(text, params));
  }
  const connection = await driver.connect(readLane(deadline), deadline.signal);
  let clean = false;
  try {
    const query = bounded(connection, deadline);
    const begun = query(begin(driver, deadline, {}), []);
    const result = query(text, params);
    // After a failed statement this rolls back.
    const ended = query("commit", []);
    const outcomes = await Promise.allSettled([begun, result, ended]);
    clean = outcomes[2].status === "fulfilled";
    await begun;
    const rows = await result;
    // A select can write, through a function.
    await ended;
    return rows;
  } finally {
    if (clean) connection.release();
    else connection.discard();
  }
}

export async function runTransaction<T>(
  driver: Driver,
  deadline: Deadline,
  config: PgTransactionConfig,
  work: (query: Query) => Promise<T>,
): Promise<T> {
  const lane = config.accessMode === "read only" ? readLane(deadline) : "write";
  const connection = await driver.connect(lane, deadline.signal);
  const query = bounded(connection, deadline);
  let open = true;
  let clean = false;
  // The connection goes on to someone else, whom a straggling query must not reach.
  const whileOpen: Query = (text, params) =>
    open ? query(text, params) : Promise.reject(new Error("the transaction has ended"));

  try {
    await query(begin(driver, deadline, config), []);
    // Taken after the server's transaction began, so its cut-off is never later than ours.
    const allowedMs = Math.floor(deadline.remainingMs);
    const result = await deadline.race(work(whileOpen));
    open = false;
    await commit(query, deadline, allowedMs);
    clean = true;
    return result;
  } catch (error) {
    open = false;
    clean = await query("rollback", []).then(
      () => true,
      () => false,
    );
    throw error;
  } finally {
    if (clean) connection.release();
    else connection.discard();
  }
}

function readLane(deadline: Deadline): Lane {
  return deadline.totalMs <= LOOKUP_DEADLINE_MS ? "lookup" : "read";
}

function bounded(connection: Connection, deadline: Deadline): Query {
  return async (text, params) => {
    deadline.signal.throwIfAborted();
    return deadline.race(connection.query(text, params));
  };
}

function begin(driver: Driver, deadline: Deadline, config: PgTransactionConfig): string {
  // The level is always named, as a server may have another default.
  const { isolationLevel = "read committed", accessMode = "", deferrable } = config;
  const start = `begin isolation level ${isolationLevel} ${accessMode} ${deferrable ? "deferrable" : ""}`;
  if (!driver.hasTimeouts) return start;
  // A little late, so that the caller sees our error and not the server's. Zero would mean never.
  const timeoutMs = Math.max(0, Math.ceil(deadline.remainingMs)) + 100;
  return `${start};
    set local statement_timeout = ${timeoutMs};
    set local idle_in_transaction_session_timeout = ${Math.min(timeoutMs, MAX_IDLE_MS)}`;
}

/**
 * A commit can lie in the socket of a frozen server long after we reported failure. The select
 * before it divides by zero once the deadline has passed on the server's own clock. It also fails
 * where the caller swallowed an error, which a bare commit would turn into a silent rollback.
 */
async function commit(query: Query, deadline: Deadline, allowedMs: number): Promise<void> {
  const inTime = `clock_timestamp() < now() + interval '${allowedMs} milliseconds'`;
  try {
    await query(`select 1 / (${inTime})::int; commit`, []);
  } catch (error) {
    if (sqlState(error) !== DIVISION_BY_ZERO) throw error;
    deadline.expire();
    throw deadline.signal.reason;
  }
}
