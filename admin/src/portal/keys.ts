/**
 * Keys, as members manage them. Upstreams trust a key's subject and metadata, and operators restrict
 * keys for reasons of their own, so a key with any of that on it is "managed": members may rename
 * or revoke it, and nothing else.
 */
import { hash } from "node:crypto";
import { portalKeys } from "@tollgate/shared/store/tables/accounts";
import type { KeyCaps } from "@tollgate/shared/store/tables/tenants";
import type { Database } from "@tollgate/shared/store/types";
import { idSchema } from "@tollgate/shared/text/names";
import { inArray } from "drizzle-orm";
import { z } from "zod";
import type { Actor } from "../access/actor.ts";
import type { Call } from "../api/call.ts";
import { type Endpoint, endpoint } from "../api/endpoint.ts";
import { oneExpiry, propagation } from "../api/fields.ts";
import { pageOf } from "../api/paging.ts";
import { ApiError } from "../api/problems.ts";
import { capFaults, capsFor, readCaps } from "../keys/caps.ts";
import { createKey, getKey, readKey, revokeKey, updateKey } from "../keys/keys.ts";
import { rotateKey } from "../keys/rotate.ts";
import {
  type Key,
  keyPatchSchema,
  keyQuery,
  keySchema,
  newKeySchema,
  revocationSchema,
  rotationSchema,
} from "../keys/schema.ts";
import { listKeys } from "../keys/search.ts";
import { ownTenant } from "./tenant.ts";

function termsOf(key: Key): string {
  // With the time, so that it shows when an operator disables a key that a member had disabled.
  const disabled = key.status === "disabled" && key.updatedAt;
  return hash("sha256", JSON.stringify([key.scopes, key.allowedIps, key.expiresAt, disabled]));
}

function isManaged(key: Key, caps: KeyCaps, leftByMembers: string | undefined): boolean {
  if (key.subject !== null || Object.keys(key.metadata).length > 0 || key.limits.length > 0)
    return true;
  if (capFaults(caps, { scopes: key.scopes }, key.createdAt).length > 0) return true;
  if (leftByMembers !== undefined) return leftByMembers !== termsOf(key);
  return key.allowedIps.length > 0 || key.expiresAt !== null || key.status === "disabled";
}

async function judge(db: Database, actor: Actor, keys: Key[]): Promise<(key: Key) => boolean> {
  const caps = capsFor(actor, await readCaps(db, ownTenant(actor)));
  const rows = await db
    .select()
    .from(portalKeys)
    .where(
      inArray(
        portalKeys.key,
        keys.map(({ id }) => id),
      ),
    );
  const left = new Map(rows.map(({ key, terms }) => [key, terms]));
  return (key) => isManaged(key, caps, left.get(key.id));
}

function withoutNotes<T extends Key>(key: T, managed: boolean): T & { managed: boolean } {
  return { ...key, metadata: {}, revokedReason: null, managed };
}

async function show<T extends Key>(call: Call, key: T): Promise<T & { managed: boolean }> {
  const managed = await call.store.run((db) => judge(db, call.actor, [key]));
  return withoutNotes(key, managed(key));
}

/** Runs a change to a key, or the making of one, with its check in the same transaction. */
async function guarded<T extends Key>(
  call: Call,
  id: string | undefined,
  change: (call: Call) => Promise<T>,
  evenIfManaged = false,
): Promise<T & { managed: boolean }> {
  let managed = false;
  const write: Call["write"] = (work) =>
    call.write(async (within) => {
      const { db } = within;
      const before = id === undefined ? undefined : await readKey(db, id, call.actor);
      if (before) managed = (await judge(db, call.actor, [before]))(before);
      if (managed && !evenIfManaged) {
        throw new ApiError(
          "scope_missing",
          "The provider of this API manages this key. You can rename or revoke it, or make a new one.",
        );
      }
      const result = await work(within);
      if (!managed && "id" in result) {
        const after = await readKey(db, String(result.id));
        const row = { key: after.id, terms: termsOf(after) };
        await db
          .insert(portalKeys)
          .values(row)
          .onConflictDoUpdate({ target: portalKeys.key, set: row });
      }
      return result;
    });
  const key = await change({ ...call, write });
  return withoutNotes(key, managed);
}

// Named one by one, so that a field which keys gain starts out as the operator's.
const { name, scopes, allowedIps, environment, expiresAt, expiresInDays } = newKeySchema.shape;
const shared = { scopes, allowedIps, expiresAt, expiresInDays };
const creation = z
  .strictObject({ ...shared, name, environment, tenant: idSchema.optional() })
  .check(oneExpiry);
const patch = z
  .strictObject({ ...shared, name: name.optional(), status: keyPatchSchema.shape.status })
  .check(oneExpiry);

const shownKey = keySchema.extend({
  managed: z.boolean().describe("It can only be renamed or revoked here."),
});
const writtenKey = shownKey.extend(propagation);
const issuedKey = writtenKey.extend({ key: z.string() });
const READ = { method: "get", permission: "keys:read", confinable: true } as const;
const WRITE = { method: "post", permission: "keys:write", confinable: true } as const;

export const portalKeyEndpoints: Endpoint[] = [
  endpoint({
    ...WRITE,
    name: "createKey",
    summary: "Create a key",
    path: "/v1/keys",
    body: creation,
    status: 201,
    answer: issuedKey,
    handle: (call, { body }) =>
      guarded(call, undefined, (inner) =>
        createKey(inner, { ...body, tenant: body.tenant ?? ownTenant(call.actor) }),
      ),
  }),
  endpoint({
    ...READ,
    name: "listKeys",
    summary: "List or search keys",
    path: "/v1/keys",
    query: keyQuery,
    answer: pageOf(shownKey),
    async handle(call, { query }) {
      const page = await listKeys(call, query);
      const managed = await call.store.run((db) => judge(db, call.actor, page.data));
      return { ...page, data: page.data.map((key) => withoutNotes(key, managed(key))) };
    },
  }),
  endpoint({
    ...READ,
    name: "getKey",
    summary: "Get a key",
    path: "/v1/keys/{id}",
    answer: shownKey,
    handle: async (call, { id }) => show(call, await getKey(call, id)),
  }),
  endpoint({
    ...WRITE,
    name: "updateKey",
    summary: "Replace the given fields of a key",
    method: "patch",
    path: "/v1/keys/{id}",
    body: patch,
    answer: writtenKey,
    handle(call, { id, body }) {
      const renames = Object.keys(body).every((field) => field === "name");
      return guarded(call, id, (inner) => updateKey(inner, id, body), renames);
    },
  }),
  endpoint({
    ...WRITE,
    name: "revokeKey",
    summary: "Revoke a key for good",
    path: "/v1/keys/{id}/revoke",
    body: revocationSchema,
    answer: writtenKey,
    handle: (call, { id, body }) =>
      guarded(call, id, (inner) => revokeKey(inner, id, body.reason ?? null), true),
  }),
  endpoint({
    ...WRITE,
    name: "rotateKey",
    summary: "Give a key a new secret",
    path: "/v1/keys/{id}/rotate",
    body: rotationSchema,
    status: 201,
    answer: issuedKey,
    handle: (call, { id, body }) => guarded(call, id, (inner) => rotateKey(inner, id, body)),
  }),
  ...(
    [
      ["disable", "disabled", "key.disabled"],
      ["enable", "active", "key.enabled"],
    ] as const
  ).map(([verb, status, action]) =>
    endpoint({
      ...WRITE,
      name: `${verb}Key`,
      summary: `Make a key ${status}`,
      path: `/v1/keys/{id}/${verb}`,
      answer: writtenKey,
      handle: (call, { id }) =>
        guarded(call, id, (inner) => updateKey(inner, id, { status }, action)),
    }),
  ),
];
