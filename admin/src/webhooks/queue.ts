/**
 * Claims on pending deliveries. A claim moves a row's next attempt a few seconds ahead, and its
 * holder keeps moving it; if the holder dies, the row simply falls due again. No lock outlives a
 * transaction, so this works through PgBouncer.
 */
import { randomUUID } from "node:crypto";
import { rowsOf } from "@tollgate/shared/store/results";
import type { Attempt } from "@tollgate/shared/store/tables/webhooks";
import type { Store } from "@tollgate/shared/store/types";
import { type SQL, sql } from "drizzle-orm";

export const LEASE_MS = 6000;
const ATTEMPTS_KEPT = 40;

export interface Claim {
  id: string;
  holder: string;
  webhook: string;
  payload: string;
  failures: number;
  sealedUrl: string;
  sealedSecrets: string[];
}

export interface Outcome {
  status: "pending" | "succeeded" | "failed";
  attempt: Attempt;
  retryInMs?: number;
}

export interface Room {
  total: number;
  perWebhook: number;
  /** Attempts under way, by webhook. */
  busy: Record<string, number>;
}

const json = (value: unknown): SQL => sql`${JSON.stringify(value)}::text::jsonb`;
const leaseEnd = sql`now() + ${LEASE_MS} * interval '1 millisecond'`;

/** The order holds Postgres to the index of pending deliveries, however long the log is. */
const FIRST_PENDING = sql`select webhook, next_attempt_at from webhook_deliveries
  where status = 'pending' order by webhook, next_attempt_at limit 1`;

/** Takes each webhook's oldest due deliveries, so that one's backlog hides no other's. */
export async function claimDue(store: Store, room: Room): Promise<Claim[]> {
  // Most polls find nothing, and merely planning the claim takes milliseconds.
  if (rowsOf(await store.run((db) => db.execute(FIRST_PENDING))).length === 0) return [];
  // `waiting` hops through the index from one webhook to the next, whatever lies between.
  const statement = sql`
    with recursive waiting as (
      (${FIRST_PENDING})
      union all
      select next.* from waiting, lateral (
        select webhook, next_attempt_at from webhook_deliveries
        where status = 'pending' and webhook > waiting.webhook
        order by webhook, next_attempt_at limit 1
      ) next
    ), ready as (
      select webhook, next_attempt_at, coalesce((${json(room.busy)} ->> webhook)::int, 0) as busy
      from waiting join webhooks on webhooks.id = webhook
      where next_attempt_at <= now() and webhooks.status = 'active'
      order by busy, next_attempt_at limit ${room.total}
    ), due as (
      select taken.id from ready, lateral (
        select id from webhook_deliveries
        where status = 'pending' and webhook = ready.webhook and next_attempt_at <= now()
        order by next_attempt_at limit greatest(${room.perWebhook} - busy, 0)
        for update skip locked
      ) taken limit ${room.total}
    )
    update webhook_deliveries d set holder = ${randomUUID()}, next_attempt_at = ${leaseEnd}
    from webhooks w where d.id = any (array(select id from due)) and w.id = d.webhook
    returning d.id, d.holder, d.webhook, d.payload, d.failures, w.sealed_url as "sealedUrl",
      case when w.old_secret_ends_at > now()
        then jsonb_build_array(w.sealed_secret, w.sealed_old_secret)
        else jsonb_build_array(w.sealed_secret) end as "sealedSecrets"`;
  return rowsOf<Claim>(await store.run((db) => db.execute(statement)));
}

/** Makes leases end `ms` from now. */
export async function setLeases(store: Store, claims: Claim[], ms: number): Promise<void> {
  if (claims.length === 0) return;
  const held = json(claims.map(({ id, holder }) => ({ id, holder })));
  const statement = sql`
    update webhook_deliveries set next_attempt_at = now() + ${ms} * interval '1 millisecond'
    where id = any (array(
      select id from webhook_deliveries d
      join jsonb_to_recordset(${held}) as held (id text, holder text) using (id, holder)
      for update of d skip locked
    ))`;
  await store.run((db) => db.execute(statement));
}

export async function recordOutcomes(store: Store, ended: [Claim, Outcome][]): Promise<void> {
  if (ended.length === 0) return;
  const rows = json(ended.map(([{ id, holder }, outcome]) => ({ id, holder, ...outcome })));
  const owners = sql.param([...new Set(ended.map(([{ webhook }]) => webhook))]);
  await store.run((db) =>
    db.transaction(async (tx) => {
      // Deleting a webhook locks it and then its deliveries; the other order could deadlock.
      await tx.execute(
        sql`select from webhooks where id = any (${owners}) order by id for key share`,
      );
      await tx.execute(sql`
        update webhook_deliveries d set
          status = ended.status,
          holder = null,
          failures = failures + (ended.status <> 'succeeded')::int,
          next_attempt_at = now() + "retryInMs" * interval '1 millisecond',
          attempts = case when jsonb_array_length(attempts) < ${ATTEMPTS_KEPT}
            then attempts else attempts - 0 end || jsonb_build_array(attempt)
        from jsonb_to_recordset(${rows})
          as ended (id text, holder text, status text, attempt jsonb, "retryInMs" float8)
        where d.id = ended.id and d.holder = ended.holder`);
    }),
  );
}
