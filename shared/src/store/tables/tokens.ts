import { index, jsonb, pgTable, text } from "drizzle-orm/pg-core";
import { time } from "./columns.ts";
import { tenants } from "./tenants.ts";

/** Named tokens for the admin API. */
export const adminTokens = pgTable(
  "admin_tokens",
  {
    id: text("id").primaryKey(),
    name: text("name").notNull(),
    /** SHA-256 of the secret, in hex. */
    hash: text("hash").notNull().unique(),
    hint: text("hint").notNull(),
    scopes: jsonb("scopes").$type<string[]>().notNull(),
    /** The one tenant that it reaches, or null for all. */
    tenant: text("tenant").references(() => tenants.id, { onDelete: "cascade" }),
    expiresAt: time("expires_at"),
    revokedAt: time("revoked_at"),
    lastUsedAt: time("last_used_at"),
    createdBy: text("created_by").notNull(),
    createdAt: time("created_at").notNull(),
    updatedAt: time("updated_at").notNull(),
  },
  (table) => [index("admin_tokens_tenant").on(table.tenant, table.id)],
);
