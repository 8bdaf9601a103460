import { hashKey } from "@tollgate/shared/keys/format";
import { itsActivity, keyColumns, readKeys } from "@tollgate/shared/keys/records";
import { keySecrets, keys } from "@tollgate/shared/store/tables/keys";
import { keyActivity } from "@tollgate/shared/store/tables/usage";
import { and, eq, gt, isNull, lt, lte, or, type SQL, sql } from "drizzle-orm";
import { visibleTo } from "../access/confinement.ts";
import type { Call } from "../api/call.ts";
import { contains, matches, type Page, readPage } from "../api/paging.ts";
import { ApiError } from "../api/problems.ts";
import { isPast } from "./keys.ts";
import type { FoundKey, Key, KeyQuery, KeyStatus } from "./schema.ts";

/** In terms of stored columns, which unlike the shown status have indexes and statistics. */
function hasStatus(status: KeyStatus): SQL | undefined {
  const now = sql`now()`;
  if (status === "expired") return and(eq(keys.status, "active"), lte(keys.expiresAt, now));
  if (status !== "active") return eq(keys.status, status);
  return and(eq(keys.status, status), or(isNull(keys.expiresAt), gt(keys.expiresAt, now)));
}

/** Few keyboards have the ellipsis that hints are written with. */
const inHint = (text: string): SQL => contains(keys.hint, text.replace("...", "…"));

function anywhere(text: string): SQL | undefined {
  const named = [keys.name, keys.subject].map((column) => contains(column, text));
  return or(eq(keys.id, text), eq(keys.tenant, text), inHint(text), ...named);
}

function unusedSince(time: Date): SQL | undefined {
  const { lastUsedAt } = keyActivity;
  return and(lt(keys.createdAt, time), or(isNull(lastUsedAt), lt(lastUsedAt, time)));
}

export function listKeys(call: Call, query: KeyQuery): Promise<Page<Key>> {
  return call.store.run((db) => {
    const all = db.select(keyColumns).from(keys).leftJoin(keyActivity, itsActivity);
    return readPage(all, keys.id, query, [
      visibleTo(call.actor, keys.tenant),
      matches(keys.tenant, query.tenant),
      matches(keys.environment, query.environment),
      matches(keys.subject, query.subject),
      query.status && hasStatus(query.status),
      query.name ? contains(keys.name, query.name) : undefined,
      query.hint ? inHint(query.hint) : undefined,
      query.q ? anywhere(query.q) : undefined,
      query.unusedSince && unusedSince(query.unusedSince),
      query.expiresBefore && lt(keys.expiresAt, query.expiresBefore),
    ]);
  });
}

/** The record that a secret belongs to, or once did. */
export function findKey(call: Call, secret: string): Promise<FoundKey> {
  return call.store.run(async (db) => {
    const [row] = await db
      .select()
      .from(keySecrets)
      .where(eq(keySecrets.hash, hashKey(secret)));
    const itsKey = and(eq(keys.id, row?.key ?? ""), visibleTo(call.actor, keys.tenant));
    const [key] = await readKeys(db, itsKey);
    if (!row || !key) throw new ApiError("not_found", "No key has that secret.");
    if (row.endsAt === null) return { ...key, matched: "current" };
    return { ...key, matched: isPast(row.endsAt, new Date()) ? "ended" : "previous" };
  });
}
