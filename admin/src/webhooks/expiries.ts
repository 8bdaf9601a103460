import { enqueue } from "@tollgate/shared/events/outbox";
import type { WebhookEvent } from "@tollgate/shared/events/types";
import { keys } from "@tollgate/shared/store/tables/keys";
import { keyExpiries } from "@tollgate/shared/store/tables/webhooks";
import { and, eq, inArray, lte, or, sql } from "drizzle-orm";
import type { Call } from "../api/call.ts";

const STEP = 500;

/** Sends key.expiring and key.expired for some keys that are due, and says whether more are. */
export async function announceExpiries(call: Call): Promise<boolean> {
  const { warned, expiresAt } = keyExpiries;
  const horizon = sql`now() + ${call.config.webhooks.expiryNotice}::float8 * interval '1 millisecond'`;
  const isDue = or(
    and(eq(warned, false), lte(expiresAt, horizon)),
    and(eq(warned, true), lte(expiresAt, sql`now()`)),
  );
  const any = await call.store.run((db) => db.select().from(keyExpiries).where(isDue).limit(1));
  if (any.length === 0) return false;

  // As a write, it is in line with other processes' steps and with changes to the keys.
  const { more } = await call.write(async ({ db, at }) => {
    const { id, tenant, name, hint, subject, environment, metadata, status } = keys;
    const due = await db
      .select({ id, tenant, name, hint, subject, environment, metadata, status, expiresAt })
      .from(keyExpiries)
      .innerJoin(keys, eq(id, keyExpiries.key))
      .where(isDue)
      .limit(STEP);
    const events: WebhookEvent[] = [];
    const finished: string[] = [];
    const waiting: string[] = [];
    for (const { status, ...data } of due) {
      const over = data.expiresAt <= at;
      (over || status === "revoked" ? finished : waiting).push(data.id);
      if (status === "revoked") continue;
      events.push({ type: over ? "key.expired" : "key.expiring", tenant: data.tenant, data });
    }
    await db.delete(keyExpiries).where(inArray(keyExpiries.key, finished));
    await db.update(keyExpiries).set({ warned: true }).where(inArray(keyExpiries.key, waiting));
    await enqueue(db, events, at);
    return { more: due.length === STEP };
  });
  return more;
}
