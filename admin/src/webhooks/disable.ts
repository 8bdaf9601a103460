import { webhookDeliveries as deliveries, webhooks } from "@tollgate/shared/store/tables/webhooks";
import { and, eq, gt } from "drizzle-orm";
import type { Call } from "../api/call.ts";
import type { Claim } from "./queue.ts";
import { saveChanges } from "./webhooks.ts";

/** For a delivery that has failed for good. Says whether this call disabled its webhook. */
export async function disableIfDead(call: Call, claim: Claim, gone: boolean): Promise<boolean> {
  const { disabled } = await call.write(async (change) => {
    const { db } = change;
    const [row] = await db.select().from(webhooks).where(eq(webhooks.id, claim.webhook));
    // A failure at a URL that has been replaced says nothing of the new one.
    if (row?.status !== "active" || row.sealedUrl !== claim.sealedUrl) return { disabled: false };
    const later = and(eq(deliveries.webhook, row.id), gt(deliveries.id, claim.id));
    const [accepted] = await db
      .select({ id: deliveries.id })
      .from(deliveries)
      .where(and(later, eq(deliveries.status, "succeeded")))
      .limit(1);
    // An endpoint that chokes on one event and takes later ones is alive.
    if (accepted && !gone) return { disabled: false };
    const disabledReason = gone ? "gone" : "failing";
    await saveChanges(change, "webhook.disabled", row, { status: "disabled", disabledReason });
    return { disabled: true };
  });
  return disabled;
}
