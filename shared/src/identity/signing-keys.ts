import { calculateJwkThumbprint, exportJWK, generateKeyPair } from "jose";
import type { Vault } from "../secrets/vault.ts";
import { signingKeys } from "../store/tables/edge.ts";
import type { Database } from "../store/types.ts";

export const SIGNING_ALGORITHM = "ES256";

/** A new key is in the JWKS this long before it signs, which outlasts verifiers' usual caches. */
export const PUBLISH_AHEAD_MS = 10 * 60_000;

/** A replaced key stays in the JWKS this long, which outlasts every token that it signed. */
export const RETIRE_AFTER_MS = 70 * 60_000;

/** Call it in a write that raises the settings revision, so that gateways load the key. */
export async function addSigningKey(
  db: Database,
  vault: Vault,
  activatesAt: Date,
): Promise<{ id: string }> {
  const pair = await generateKeyPair(SIGNING_ALGORITHM, { extractable: true });
  const publicJwk = await exportJWK(pair.publicKey);
  const id = await calculateJwkThumbprint(publicJwk);
  await db.insert(signingKeys).values({
    id,
    publicJwk: { ...publicJwk, kid: id, alg: SIGNING_ALGORITHM, use: "sig" },
    sealedJwk: await vault.seal(JSON.stringify(await exportJWK(pair.privateKey))),
    activatesAt,
  });
  return { id };
}
