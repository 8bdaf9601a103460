import { generateKey, hashKey, keyHint } from "@tollgate/shared/keys/format";
import { keySecrets, keys } from "@tollgate/shared/store/tables/keys";
import { tenants } from "@tollgate/shared/store/tables/tenants";
import { keyActivity } from "@tollgate/shared/store/tables/usage";
import type { Database } from "@tollgate/shared/store/types";
import type { Written } from "@tollgate/shared/store/write";
import { durationMs } from "@tollgate/shared/text/units";
import { eq, getTableColumns, sql } from "drizzle-orm";
import type { Call } from "../api/call.ts";
import type { Deleted } from "../api/fields.ts";
import { newId } from "../api/ids.ts";
import { matches, type Page, readPage } from "../api/paging.ts";
import { conflict, found, invalidField } from "../api/problems.ts";
import type { Key, KeyPatch, KeyQuery, KeyStatus, NewKey } from "./schema.ts";

const shown = {
  ...getTableColumns(keys),
  // Expiry is a matter of the clock, so it is never stored as a status.
  status: sql<KeyStatus>`case when ${keys.status} = 'active' and ${keys.expiresAt} <= now()
    then 'expired' else ${keys.status} end`,
  lastUsedAt: keyActivity.lastUsedAt,
  lastAddress: keyActivity.lastAddress,
};
const itsActivity = eq(keyActivity.key, keys.id);

export async function readKey(db: Database, id: string): Promise<Key> {
  const all = db.select(shown).from(keys).leftJoin(keyActivity, itsActivity);
  return found(await all.where(eq(keys.id, id)), "key");
}

function expiry(input: KeyPatch, now: Date): Date | null | undefined {
  if (input.expiresInDays === undefined) return input.expiresAt;
  return new Date(now.getTime() + input.expiresInDays * durationMs("1d"));
}

export function getKey(call: Call, id: string): Promise<Key> {
  return call.store.run((db) => readKey(db, id));
}

export function listKeys(call: Call, query: KeyQuery): Promise<Page<Key>> {
  return call.store.run((db) => {
    const all = db.select(shown).from(keys).leftJoin(keyActivity, itsActivity);
    return readPage(all, keys.id, query, [
      matches(keys.tenant, query.tenant),
      matches(keys.environment, query.environment),
      query.status && eq(shown.status, query.status),
    ]);
  });
}

export function createKey(call: Call, input: NewKey): Promise<Written<Key & { key: string }>> {
  const { expiresInDays: _days, ...fields } = input;
  const { tenant } = input;
  const secret = generateKey(call.config.keys.prefix, input.environment);
  return call.write(async ({ db, at, record }) => {
    if ((await db.$count(tenants, eq(tenants.id, tenant))) === 0) {
      throw invalidField("tenant", `there is no tenant "${tenant}" (create it first)`);
    }
    const id = newId("key", at);
    const times = { expiresAt: expiry(input, at), createdAt: at, updatedAt: at };
    await db.insert(keys).values({ ...fields, ...times, id, hint: keyHint(secret) });
    await db.insert(keySecrets).values({ hash: hashKey(secret), key: id, createdAt: at });
    const after = await readKey(db, id);
    record({ action: "key.created", target: id, tenant, after });
    return { ...after, key: secret };
  });
}

export function updateKey(call: Call, id: string, patch: KeyPatch): Promise<Written<Key>> {
  const { expiresInDays: _days, ...fields } = patch;
  return call.write(async ({ db, at, record }) => {
    const before = await readKey(db, id);
    if (before.status === "revoked") {
      throw conflict("This key is revoked, which is final; create a new key instead.");
    }
    await db
      .update(keys)
      .set({ ...fields, expiresAt: expiry(patch, at), updatedAt: at })
      .where(eq(keys.id, id));
    const after = await readKey(db, id);
    record({ action: "key.updated", target: id, tenant: before.tenant, before, after });
    return after;
  });
}

export function revokeKey(call: Call, id: string, reason: string | null): Promise<Written<Key>> {
  return call.write(async ({ db, at, record, touch }) => {
    const before = await readKey(db, id);
    if (before.status === "revoked") {
      // A repeat changes nothing, but tells Redis again: the first may not have reached it.
      touch(before.tenant);
      return before;
    }
    const changes = { status: "revoked" as const, revokedAt: at, revokedReason: reason };
    await db
      .update(keys)
      .set({ ...changes, updatedAt: at })
      .where(eq(keys.id, id));
    const after = { ...before, ...changes, updatedAt: at };
    record({ action: "key.revoked", target: id, tenant: before.tenant, before, after });
    return after;
  });
}

export function deleteKey(call: Call, id: string): Promise<Deleted> {
  return call.write(async ({ db, record }) => {
    const before = await readKey(db, id);
    await db.delete(keys).where(eq(keys.id, id));
    record({ action: "key.deleted", target: id, tenant: before.tenant, before });
    return { id, deleted: true as const };
  });
}
