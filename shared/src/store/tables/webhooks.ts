import { sql } from "drizzle-orm";
import { boolean, index, integer, jsonb, pgTable, primaryKey, text } from "drizzle-orm/pg-core";
import { time } from "./columns.ts";
import { keys } from "./keys.ts";
import { tenants } from "./tenants.ts";

export const webhooks = pgTable(
  "webhooks",
  {
    id: text("id").primaryKey(),
    /** Null for an operator's, which hears of every tenant. */
    tenant: text("tenant").references(() => tenants.id, { onDelete: "cascade" }),
    /** The part of the URL that is safe to log. The rest may be a secret. */
    origin: text("origin").notNull(),
    sealedUrl: text("sealed_url").notNull(),
    sealedSecret: text("sealed_secret").notNull(),
    sealedOldSecret: text("sealed_old_secret"),
    oldSecretEndsAt: time("old_secret_ends_at"),
    events: jsonb("events").$type<string[]>().notNull(),
    description: text("description"),
    status: text("status").$type<"active" | "disabled">().notNull().default("active"),
    disabledReason: text("disabled_reason").$type<"manual" | "failing" | "gone">(),
    createdAt: time("created_at").notNull(),
    updatedAt: time("updated_at").notNull(),
  },
  (table) => [index("webhooks_tenant").on(table.tenant, table.id)],
);

export interface Attempt {
  at: string;
  durationMs: number;
  /** Null where no answer came, and `error` says why. */
  status: number | null;
  error: string | null;
}

/** The outbox while a row is pending, and the delivery log afterwards. */
export const webhookDeliveries = pgTable(
  "webhook_deliveries",
  {
    /** Sent as webhook-id. */
    id: text("id").primaryKey(),
    webhook: text("webhook")
      .notNull()
      .references(() => webhooks.id, { onDelete: "cascade" }),
    type: text("type").notNull(),
    /** Text, so that every attempt sends the same bytes. */
    payload: text("payload").notNull(),
    status: text("status").$type<"pending" | "succeeded" | "failed">().notNull().default("pending"),
    /** The place in the retry schedule. */
    failures: integer("failures").notNull().default(0),
    attempts: jsonb("attempts").$type<Attempt[]>().notNull().default([]),
    /** During an attempt, the end of its lease. Null once the delivery has finished. */
    nextAttemptAt: time("next_attempt_at"),
    /** Names the claim, so that an attempt that outlived its lease records nothing. */
    holder: text("holder"),
    createdAt: time("created_at").notNull(),
  },
  (table) => [
    index("webhook_deliveries_log").on(table.webhook, table.id),
    index("webhook_deliveries_age").on(table.createdAt),
    index("webhook_deliveries_due")
      .on(table.webhook, table.nextAttemptAt)
      .where(sql`status = 'pending'`),
  ],
);

/** Thresholds that have been announced. One is announced again only under a later `mark`. */
export const webhookNotices = pgTable(
  "webhook_notices",
  {
    tenant: text("tenant")
      .notNull()
      .references(() => tenants.id, { onDelete: "cascade" }),
    subject: text("subject").notNull(),
    mark: text("mark").notNull(),
    expiresAt: time("expires_at"),
  },
  (table) => [
    primaryKey({ columns: [table.tenant, table.subject] }),
    index("webhook_notices_expiry").on(table.expiresAt),
  ],
);

// Triggers fill the two queues below, so that finding what to announce never scans all tenants
// or keys, and no writer can forget to.

/** Counters whose amount or limit has changed since they were last compared with it. */
export const counterChanges = pgTable(
  "counter_changes",
  {
    tenant: text("tenant").notNull(),
    counter: text("counter").notNull(),
    since: time("since").notNull().defaultNow(),
  },
  (table) => [
    primaryKey({ columns: [table.tenant, table.counter] }),
    index("counter_changes_since").on(table.since),
  ],
);

/** Keys whose expiry has not been announced yet. */
export const keyExpiries = pgTable(
  "key_expiries",
  {
    key: text("key")
      .primaryKey()
      .references(() => keys.id, { onDelete: "cascade" }),
    expiresAt: time("expires_at").notNull(),
    warned: boolean("warned").notNull().default(false),
  },
  (table) => [index("key_expiries_due").on(table.warned, table.expiresAt)],
);
