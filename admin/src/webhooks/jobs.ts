import {
  webhookDeliveries as deliveries,
  webhookNotices,
  webhooks,
} from "@tollgate/shared/store/tables/webhooks";
import { durationMs } from "@tollgate/shared/text/units";
import { lt, sql } from "drizzle-orm";
import { prune } from "../jobs/prune.ts";
import type { Job } from "../jobs/runner.ts";

export const pruneWebhooksJob: Job = {
  name: "prune-webhooks",
  everyMs: durationMs("10m"),
  async run(call, stop) {
    const old = lt(deliveries.createdAt, new Date(Date.now() - call.config.webhooks.retention));
    const disabled = sql`select ${webhooks.id} from ${webhooks} where ${webhooks.status} = 'disabled'`;
    const idle = sql`(${deliveries.status} <> 'pending' or ${deliveries.webhook} in (${disabled}))`;
    await prune(call, stop, deliveries, sql`${old} and ${idle}`);
    await prune(call, stop, webhookNotices, lt(webhookNotices.expiresAt, sql`now()`));
  },
};

export const webhookJobs: Job[] = [pruneWebhooksJob];
