import { sql } from "drizzle-orm";
import { index, jsonb, pgTable, text } from "drizzle-orm/pg-core";
import type { Limit } from "../../limits/schema.ts";
import type { Environment } from "../../text/names.ts";
import { time } from "./columns.ts";
import { type Metadata, tenants } from "./tenants.ts";

export const keys = pgTable(
  "keys",
  {
    id: text("id").primaryKey(),
    tenant: text("tenant")
      .notNull()
      .references(() => tenants.id, { onDelete: "cascade" }),
    name: text("name").notNull(),
    hint: text("hint").notNull(),
    subject: text("subject"),
    scopes: jsonb("scopes").$type<string[]>().notNull().default([]),
    environment: text("environment").$type<Environment>().notNull().default("live"),
    status: text("status").$type<"active" | "disabled" | "revoked">().notNull().default("active"),
    /** Empty allows every address. */
    allowedIps: jsonb("allowed_ips").$type<string[]>().notNull().default([]),
    limits: jsonb("limits").$type<Limit[]>().notNull().default([]),
    metadata: jsonb("metadata").$type<Metadata>().notNull().default({}),
    expiresAt: time("expires_at"),
    rotatedAt: time("rotated_at"),
    /** When the last of its replaced secrets stops, or stopped, working. */
    previousSecretEndsAt: time("previous_secret_ends_at"),
    revokedAt: time("revoked_at"),
    revokedReason: text("revoked_reason"),
    createdAt: time("created_at").notNull().defaultNow(),
    updatedAt: time("updated_at").notNull().defaultNow(),
  },
  (table) => [
    // Lists are paged by id, so an index that ends in it reads one page and no more.
    index("keys_tenant").on(table.tenant, table.id),
    index("keys_status").on(table.status, table.id),
    index("keys_tenant_status").on(table.tenant, table.status, table.id),
    index("keys_subject").on(table.subject, table.id).where(sql`subject is not null`),
    index("keys_test").on(table.id).where(sql`environment = 'test'`),
    index("keys_expiry").on(table.expiresAt, table.id).where(sql`expires_at is not null`),
  ],
);

/** What opens a key. It is a table of its own so that a key can have two secrets for a while. */
export const keySecrets = pgTable(
  "key_secrets",
  {
    /** SHA-256 of the secret, in hex. */
    hash: text("hash").primaryKey(),
    key: text("key")
      .notNull()
      .references(() => keys.id, { onDelete: "cascade" }),
    /** When a replaced secret stops working. Null for the current one. */
    endsAt: time("ends_at"),
    createdAt: time("created_at").notNull().defaultNow(),
  },
  (table) => [index("key_secrets_key").on(table.key)],
);
