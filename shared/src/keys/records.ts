/** Keys as the admin API and the audit log show them. */
import { type Column, eq, getTableColumns, type SQL, sql } from "drizzle-orm";
import { keys } from "../store/tables/keys.ts";
import { keyActivity } from "../store/tables/usage.ts";
import type { Database } from "../store/types.ts";

export type KeyRecord = Omit<typeof keys.$inferSelect, "status"> & {
  status: "active" | "disabled" | "expired" | "revoked";
  lastUsedAt: Date | null;
  lastAddress: string | null;
};

// Not a join, for which Postgres may read all activity to show one page of keys.
function fromActivity<T>(column: Column): SQL<T | null> {
  const itsRow = eq(keyActivity.key, keys.id);
  return sql`(select ${column} from ${keyActivity} where ${itsRow})`.mapWith(column) as SQL<T>;
}

export const keyColumns = {
  ...getTableColumns(keys),
  // Expiry is a matter of the clock, so it is never stored as a status.
  status: sql<KeyRecord["status"]>`case when ${keys.status} = 'active'
    and ${keys.expiresAt} <= now() then 'expired' else ${keys.status} end`,
  lastUsedAt: fromActivity<Date>(keyActivity.lastUsedAt),
  lastAddress: fromActivity<string>(keyActivity.lastAddress),
};

export function readKeys(db: Database, filter: SQL | undefined): Promise<KeyRecord[]> {
  return db.select(keyColumns).from(keys).where(filter);
}
