import { hashKey } from "@tollgate/shared/keys/format";
import { keyColumns, readKeys } from "@tollgate/shared/keys/records";
import { keySecrets, keys } from "@tollgate/shared/store/tables/keys";
import { keyActivity } from "@tollgate/shared/store/tables/usage";
import { and, eq, gt, gte, isNull, lt, lte, or, type SQL, sql } from "drizzle-orm";
import { visibleTo } from "../access/confinement.ts";
import type { Call } from "../api/call.ts";
import { contains, type Lead, matches, type Page, readPage } from "../api/paging.ts";
import { ApiError } from "../api/problems.ts";
import { isPast } from "./keys.ts";
import type { FoundKey, Key, KeyQuery, KeyStatus } from "./schema.ts";

/** The shown status is stored status and expiry, which unlike it have indexes and statistics. */
function expiryFor(status: KeyStatus | undefined): SQL | undefined {
  const now = sql`now()`;
  if (status === "expired") return lte(keys.expiresAt, now);
  return status === "active" ? or(isNull(keys.expiresAt), gt(keys.expiresAt, now)) : undefined;
}

/** Few keyboards have the ellipsis that hints are written with. */
const inHint = (text: string): SQL => contains(keys.hint, text.replace("...", "…"));

function anywhere(text: string): SQL | undefined {
  const named = [keys.name, keys.subject].map((column) => contains(column, text));
  return or(eq(keys.id, text), eq(keys.tenant, text), inHint(text), ...named);
}

function unusedSince(time: Date): SQL | undefined {
  const used = and(eq(keyActivity.key, keys.id), gte(keyActivity.lastUsedAt, time));
  return and(lt(keys.createdAt, time), sql`not exists (select from ${keyActivity} where ${used})`);
}

export function listKeys(call: Call, query: KeyQuery): Promise<Page<Key>> {
  const tenant = call.actor.tenant ?? query.tenant;
  const status = query.status === "expired" ? "active" : query.status;
  let lead: Lead | undefined;
  if (tenant) lead = { column: keys.tenant, value: tenant };
  else if (status) lead = { column: keys.status, value: status };
  return call.store.run((db) => {
    const all = db.select(keyColumns).from(keys);
    return readPage(
      all,
      keys.id,
      query,
      [
        // The lead is not repeated as an equality, which would undo it.
        query.tenant === tenant ? undefined : matches(keys.tenant, query.tenant),
        tenant ? matches(keys.status, status) : undefined,
        matches(keys.environment, query.environment),
        matches(keys.subject, query.subject),
        expiryFor(query.status),
        query.name ? contains(keys.name, query.name) : undefined,
        query.hint ? inHint(query.hint) : undefined,
        query.q ? anywhere(query.q) : undefined,
        query.unusedSince && unusedSince(query.unusedSince),
        query.expiresBefore && lt(keys.expiresAt, query.expiresBefore),
      ],
      lead,
    );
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
