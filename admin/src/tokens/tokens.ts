import { hasScope } from "@tollgate/shared/access/scopes";
import { generateKey, hashKey, keyHint } from "@tollgate/shared/keys/format";
import { adminTokens } from "@tollgate/shared/store/tables/tokens";
import type { Database } from "@tollgate/shared/store/types";
import type { AuditEntry, Written } from "@tollgate/shared/store/write";
import { and, eq, getTableColumns, sql } from "drizzle-orm";
import type { Actor } from "../access/actor.ts";
import { tenantFor, visibleTo } from "../access/confinement.ts";
import { voidLinksBy } from "../accounts/links.ts";
import type { Call } from "../api/call.ts";
import { type Deleted, expiryOf } from "../api/fields.ts";
import { newId } from "../api/ids.ts";
import { matches, type Page, readPage } from "../api/paging.ts";
import { ApiError, conflict, found } from "../api/problems.ts";
import { requireTenant } from "../tenants/tenants.ts";
import type { NewToken, Token, TokenPatch, TokenQuery } from "./schema.ts";

const { hash: _hash, ...stored } = getTableColumns(adminTokens);
export const tokenColumns = {
  ...stored,
  status: sql<Token["status"]>`case when ${stored.revokedAt} is not null then 'revoked'
    when ${stored.expiresAt} <= now() then 'expired' else 'active' end`,
};

async function readToken(db: Database, actor: Actor, id: string): Promise<Token> {
  const filter = and(eq(adminTokens.id, id), visibleTo(actor, adminTokens.tenant));
  return found(await db.select(tokenColumns).from(adminTokens).where(filter), "admin token");
}

/** A token is stronger than an actor if it may do more, or for longer. */
function requireNoStronger(actor: Actor, token: Pick<Token, "scopes" | "expiresAt">): void {
  // A wildcard is compared as it is written, because it also covers permissions yet to come.
  const lacking = token.scopes.filter((scope) => !hasScope(actor.scopes, scope));
  if (lacking.length > 0) {
    const detail = `You cannot make or change a token with scopes that you lack: ${lacking.join(", ")}.`;
    throw new ApiError("scope_missing", detail);
  }
  if (actor.expiresAt && (!token.expiresAt || token.expiresAt > actor.expiresAt)) {
    const detail = `You cannot make or change a token that outlives yours, which expires at ${actor.expiresAt.toISOString()}.`;
    throw new ApiError("scope_missing", detail);
  }
}

function entry(action: string, { id, tenant }: Token): AuditEntry {
  return { action, target: id, tenant: tenant ?? undefined, touch: false };
}

export function getToken(call: Call, id: string): Promise<Token> {
  return call.store.run((db) => readToken(db, call.actor, id));
}

export function listTokens(call: Call, query: TokenQuery): Promise<Page<Token>> {
  return call.store.run((db) =>
    readPage(db.select(tokenColumns).from(adminTokens), adminTokens.id, query, [
      visibleTo(call.actor, adminTokens.tenant),
      matches(adminTokens.tenant, query.tenant),
      query.status && eq(tokenColumns.status, query.status),
    ]),
  );
}

export function createToken(
  call: Call,
  input: NewToken,
): Promise<Written<Token & { token: string }>> {
  const { actor } = call;
  const { name, scopes } = input;
  const tenant = tenantFor(actor, input.tenant);
  const token = generateKey(call.config.keys.prefix, "admin");
  return call.write(async ({ db, at, record }) => {
    const expiresAt = expiryOf(input, at, actor.expiresAt ?? null);
    requireNoStronger(actor, { scopes, expiresAt });
    if (tenant !== undefined) await requireTenant(db, tenant);
    const id = newId("tok", at);
    const secret = { hash: hashKey(token), hint: keyHint(token) };
    const origin = { createdBy: actor.name, createdAt: at, updatedAt: at };
    await db
      .insert(adminTokens)
      .values({ id, name, scopes, tenant, expiresAt, ...secret, ...origin });
    const after = await readToken(db, actor, id);
    record({ ...entry("token.created", after), after });
    return { ...after, token };
  });
}

export function updateToken(call: Call, id: string, patch: TokenPatch): Promise<Written<Token>> {
  const { actor } = call;
  return call.write(async ({ db, at, record }) => {
    const before = await readToken(db, actor, id);
    requireNoStronger(actor, before);
    if (before.status !== "active") {
      throw conflict(`This token is ${before.status}, which is final; create a new one instead.`);
    }
    const { name = before.name, scopes = before.scopes } = patch;
    const changes = { name, scopes, expiresAt: expiryOf(patch, at, before.expiresAt) };
    requireNoStronger(actor, changes);
    await db
      .update(adminTokens)
      .set({ ...changes, updatedAt: at })
      .where(eq(adminTokens.id, id));
    if (before.scopes.some((scope) => !hasScope(scopes, scope))) await voidLinksBy(db, id);
    const after = await readToken(db, actor, id);
    record({ ...entry("token.updated", after), before, after });
    return after;
  });
}

export function revokeToken(call: Call, id: string): Promise<Written<Token>> {
  return call.write(async ({ db, at, record }) => {
    const before = await readToken(db, call.actor, id);
    requireNoStronger(call.actor, before);
    if (before.status === "revoked") return before;
    const changes = { revokedAt: at, updatedAt: at };
    await db.update(adminTokens).set(changes).where(eq(adminTokens.id, id));
    await voidLinksBy(db, id);
    const after = { ...before, ...changes, status: "revoked" as const };
    record({ ...entry("token.revoked", after), before, after });
    return after;
  });
}

export function deleteToken(call: Call, id: string): Promise<Deleted> {
  return call.write(async ({ db, record }) => {
    const before = await readToken(db, call.actor, id);
    requireNoStronger(call.actor, before);
    await db.delete(adminTokens).where(eq(adminTokens.id, id));
    await voidLinksBy(db, id);
    record({ ...entry("token.deleted", before), before });
    return { id, deleted: true as const };
  });
}
