/** Keys as the admin API and the audit log show them. */
import { eq, getTableColumns, type SQL, sql } from "drizzle-orm";
import { keys } from "../store/tables/keys.ts";
import { keyActivity } from "../store/tables/usage.ts";
import type { Database } from "../store/types.ts";

export type KeyRecord = Omit<typeof keys.$inferSelect, "status"> & {
  status: "active" | "disabled" | "expired" | "revoked";
  lastUsedAt: Date | null;
  lastAddress: string | null;
};

export const keyColumns = {
  ...getTableColumns(keys),
  // Expiry is a matter of the clock, so it is never stored as a status.
  status: sql<KeyRecord["status"]>`case when ${keys.status} = 'active'
    and ${keys.expiresAt} <= now() then 'expired' else ${keys.status} end`,
  lastUsedAt: keyActivity.lastUsedAt,
  lastAddress: keyActivity.lastAddress,
};
export const itsActivity = eq(keyActivity.key, keys.id);

export function readKeys(db: Database, filter: SQL | undefined): Promise<KeyRecord[]> {
  return db.select(keyColumns).from(keys).leftJoin(keyActivity, itsActivity).where(filter);
}
