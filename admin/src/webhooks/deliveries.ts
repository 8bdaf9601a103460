import { newDelivery } from "@tollgate/shared/events/outbox";
import { webhookDeliveries as deliveries } from "@tollgate/shared/store/tables/webhooks";
import type { Written } from "@tollgate/shared/store/write";
import { and, eq } from "drizzle-orm";
import type { Call } from "../api/call.ts";
import { matches, type Page, readPage } from "../api/paging.ts";
import { conflict, found } from "../api/problems.ts";
import type { Delivery, DeliveryQuery } from "./schema.ts";
import { readWebhook, recordChange } from "./webhooks.ts";

function show(row: typeof deliveries.$inferSelect): Delivery {
  const { holder: _holder, failures: _failures, ...fields } = row;
  return { ...fields, payload: JSON.parse(row.payload) };
}

function requireActive({ status }: { status: string }): void {
  if (status !== "active") throw conflict("This webhook is disabled; enable it first.");
}

export async function listDeliveries(
  call: Call,
  id: string,
  query: DeliveryQuery,
): Promise<Page<Delivery>> {
  const page = await call.store.run(async (db) => {
    await readWebhook(db, call, id);
    return readPage(db.select().from(deliveries), deliveries.id, { order: "desc", ...query }, [
      eq(deliveries.webhook, id),
      matches(deliveries.status, query.status),
      matches(deliveries.type, query.type),
    ]);
  });
  return { ...page, data: page.data.map(show) };
}

export function sendTestEvent(call: Call, id: string): Promise<Written<Delivery>> {
  return call.write(async (change) => {
    const webhook = await readWebhook(change.db, call, id);
    requireActive(webhook);
    const tenant = webhook.tenant ?? undefined;
    const delivery = newDelivery(id, { type: "webhook.test", tenant, data: { id } }, change.at);
    const rows = await change.db.insert(deliveries).values(delivery).returning();
    recordChange(change, "webhook.tested", webhook, { after: { delivery: delivery.id } });
    return show(found(rows, "delivery"));
  });
}

/** Starts one delivery over, or all that have failed. Each keeps its id and its earlier attempts. */
export function redeliver(
  call: Call,
  id: string,
  delivery?: string,
): Promise<Written<{ queued: number }>> {
  return call.write(async (change) => {
    const webhook = await readWebhook(change.db, call, id);
    requireActive(webhook);
    const chosen = matches(deliveries.id, delivery) ?? eq(deliveries.status, "failed");
    const wanted = and(eq(deliveries.webhook, id), chosen);
    const queued = await change.db.$count(deliveries, wanted);
    if (delivery !== undefined && queued === 0) found([], "delivery of this webhook");
    await change.db
      .update(deliveries)
      .set({ status: "pending", failures: 0, holder: null, nextAttemptAt: change.at })
      .where(wanted);
    recordChange(change, "webhook.redelivered", webhook, { after: { delivery, queued } });
    return { queued };
  });
}
