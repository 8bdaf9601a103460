/** A rotation gives a key a new secret. Its id stays, and with it its limits and its usage. */
import { generateKey, hashKey, keyHint } from "@tollgate/shared/keys/format";
import { keySecrets, keys } from "@tollgate/shared/store/tables/keys";
import { slowHashes } from "@tollgate/shared/store/tables/slow-hashes";
import type { Database } from "@tollgate/shared/store/types";
import type { Written } from "@tollgate/shared/store/write";
import { and, type Column, desc, eq, inArray, like, type SQL, sql } from "drizzle-orm";
import type { Call } from "../api/call.ts";
import { expiryOf } from "../api/fields.ts";
import { conflict, invalid, invalidField } from "../api/problems.ts";
import { capFaults, latestExpiry, readCaps, requireRoom } from "./caps.ts";
import { isPast, readChangeableKey, readKey } from "./keys.ts";
import type { Key, Rotation } from "./schema.ts";

const MAX_LIVE_SECRETS = 5;
/** Ended secrets are remembered for a while, so that one that turns up can be traced. */
const MAX_KEPT_SECRETS = 20;

function earliest(time: Date, other: Date | null): Date {
  return other && other < time ? other : time;
}

/** The key's expiry once rotated, within its plan's caps. */
async function nextExpiry(db: Database, key: Key, input: Rotation, at: Date): Promise<Date | null> {
  const caps = await readCaps(db, key.tenant);
  const latest = latestExpiry(caps, at);
  const expiresAt = expiryOf(input, at, latest ? earliest(latest, key.expiresAt) : key.expiresAt);
  if (isPast(expiresAt, at)) {
    throw invalidField("expiresAt", "is required, or expiresInDays, since this key has expired");
  }
  const [scopeFault] = capFaults(caps, { scopes: key.scopes }, at);
  if (scopeFault) throw conflict(`Change this key's scopes first: ${scopeFault.message}.`);
  const faults = capFaults(caps, { expiresAt }, at);
  if (faults.length > 0) throw invalid(faults);
  if (isPast(key.expiresAt, at)) await requireRoom(db, key.tenant, caps);
  return expiresAt;
}

/** Ends every secret of a key by `endsAt`. One that ends sooner is left as it is. */
async function endSecrets(db: Database, id: string, endsAt: Date): Promise<void> {
  const sooner = (column: Column): SQL => sql`least(${column}, ${endsAt.toISOString()})`;
  await db
    .update(keySecrets)
    .set({ endsAt: sooner(keySecrets.endsAt) })
    .where(eq(keySecrets.key, id));
  await db
    .update(slowHashes)
    .set({ endsAt: sooner(slowHashes.endsAt) })
    .where(eq(slowHashes.key, id));
}

async function addSecret(db: Database, key: Key, secret: string, at: Date): Promise<void> {
  const earlier = await db
    .select()
    .from(keySecrets)
    .where(eq(keySecrets.key, key.id))
    .orderBy(desc(keySecrets.createdAt));
  // Until its first use, an imported bcrypt or Argon2 hash has no row among those.
  const unused = await db
    .select({ endsAt: slowHashes.endsAt })
    .from(slowHashes)
    .where(and(eq(slowHashes.key, key.id), like(slowHashes.hash, "$%")));
  if (
    [...earlier, ...unused].filter(({ endsAt }) => !isPast(endsAt, at)).length >= MAX_LIVE_SECRETS
  ) {
    throw conflict(
      `This key has ${MAX_LIVE_SECRETS} working secrets; wait for one to end, or end them all with graceSeconds 0.`,
    );
  }
  // The first stays for good: it is how a repeated import knows the key.
  const forgotten = earlier.slice(MAX_KEPT_SECRETS - 2, -1).map(({ hash }) => hash);
  if (forgotten.length > 0) await db.delete(keySecrets).where(inArray(keySecrets.hash, forgotten));
  // An access token names the secret that obtained it by this time, so no two may share one.
  const last = earlier[0]?.createdAt ?? key.createdAt;
  const createdAt = new Date(Math.max(at.getTime(), last.getTime() + 1));
  await db.insert(keySecrets).values({ hash: hashKey(secret), key: key.id, createdAt });
}

export function rotateKey(
  call: Call,
  id: string,
  input: Rotation,
): Promise<Written<Key & { key: string }>> {
  return call.write(async ({ db, at, record }) => {
    const before = await readChangeableKey(db, id, call.actor);
    const expiresAt = await nextExpiry(db, before, input, at);
    const graceEnd = new Date(at.getTime() + input.graceSeconds * 1000);
    // A new expiry is for the new secret, and gives an old one no more time.
    const endsAt = earliest(earliest(graceEnd, before.expiresAt), expiresAt);
    // With no grace the end is backdated, or a gateway whose clock lags would still admit it.
    const backdated = earliest(new Date(at.getTime() - 60_000), endsAt);
    await endSecrets(db, id, endsAt > at ? endsAt : backdated);
    const secret = generateKey(call.config.keys.prefix, before.environment);
    await addSecret(db, before, secret, at);
    const times = { expiresAt, rotatedAt: at, previousSecretEndsAt: endsAt, updatedAt: at };
    await db
      .update(keys)
      .set({ ...times, hint: keyHint(secret) })
      .where(eq(keys.id, id));
    const after = await readKey(db, id);
    record({ action: "key.rotated", target: id, tenant: before.tenant, before, after });
    return { ...after, key: secret };
  });
}
