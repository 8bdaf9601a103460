import { eq } from "drizzle-orm";
import { keys } from "../store/tables/keys.ts";
import type { Change } from "../store/write.ts";
import { type KeyRecord, readKeys } from "./records.ts";
import { redact } from "./redact.ts";

/** Ends a key and all its secrets for good. Safe to repeat; undefined if there is no such key. */
export async function revokeKey(
  { db, at, record, touch }: Change,
  id: string,
  reason: string | null,
): Promise<KeyRecord | undefined> {
  const [before] = await readKeys(db, eq(keys.id, id));
  if (!before) return undefined;
  if (before.status === "revoked") {
    // A repeat changes nothing, but tells Redis again: the first may not have reached it.
    touch(before.tenant);
    return before;
  }
  const changes = {
    status: "revoked" as const,
    revokedAt: at,
    revokedReason: reason && redact(reason),
    updatedAt: at,
  };
  await db.update(keys).set(changes).where(eq(keys.id, id));
  const after = { ...before, ...changes };
  record({ action: "key.revoked", target: id, tenant: before.tenant, before, after });
  return after;
}
