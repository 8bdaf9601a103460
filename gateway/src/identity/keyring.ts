import { addSigningKey, SIGNING_ALGORITHM } from "@tollgate/shared/identity/signing-keys";
import type { Vault } from "@tollgate/shared/secrets/vault";
import { signingKeys } from "@tollgate/shared/store/tables/edge";
import { revision } from "@tollgate/shared/store/tables/revisions";
import type { Store } from "@tollgate/shared/store/types";
import { sql } from "drizzle-orm";
import {
  createLocalJWKSet,
  importJWK,
  type JSONWebKeySet,
  type JWTPayload,
  type JWTVerifyGetKey,
  SignJWT,
} from "jose";

export interface Keyring {
  readonly jwks: JSONWebKeySet;
  readonly publicKey: JWTVerifyGetKey;
  /** Signs with the newest key whose time has come. */
  sign(typ: string, claims: JWTPayload): Promise<string>;
}

export async function openKeyring(
  rows: (typeof signingKeys.$inferSelect)[],
  vault: Vault,
): Promise<Keyring> {
  const newestFirst = await Promise.all(
    rows
      .toSorted((a, b) => b.activatesAt.getTime() - a.activatesAt.getTime())
      .map(async (row) => ({
        kid: row.id,
        activatesAt: row.activatesAt.getTime(),
        key: await importJWK(JSON.parse(await vault.open(row.sealedJwk)), SIGNING_ALGORITHM),
      })),
  );
  const oldest = newestFirst.at(-1);
  if (!oldest) throw new Error("the database holds no signing key");
  const jwks = { keys: rows.map((row) => row.publicJwk) };
  return {
    jwks,
    publicKey: createLocalJWKSet(jwks),
    sign(typ, claims) {
      // The very first key may be ahead of a clock that runs behind the one that made it.
      const { kid, key } = newestFirst.find((one) => one.activatesAt <= Date.now()) ?? oldest;
      return new SignJWT(claims).setProtectedHeader({ alg: SIGNING_ALGORITHM, typ, kid }).sign(key);
    },
  };
}

/** Makes the first signing key. Of any number of gateways that start at once, one does. */
export async function ensureSigningKey(store: Store, vault: Vault): Promise<void> {
  if (await store.run((db) => db.$count(signingKeys))) return;
  await store.run((db) =>
    db.transaction(async (tx) => {
      const next = sql`${revision.value} + 1`;
      await tx.update(revision).set({ value: next, settings: next });
      if (!(await tx.$count(signingKeys))) await addSigningKey(tx, vault, new Date());
    }),
  );
}
