import { index, jsonb, pgTable, text } from "drizzle-orm/pg-core";
import { count, time } from "./columns.ts";

/** Append-only. It references nothing, so that an entry outlives what it speaks of. */
export const audit = pgTable(
  "audit",
  {
    /** Taken under the revision lock, so ids commit in order and paging skips none. */
    id: count("id").primaryKey().generatedByDefaultAsIdentity(),
    at: time("at").notNull(),
    revision: count("revision").notNull(),
    actor: text("actor").notNull(),
    address: text("address"),
    requestId: text("request_id"),
    action: text("action").notNull(),
    target: text("target").notNull(),
    tenant: text("tenant"),
    before: jsonb("before").$type<object>(),
    after: jsonb("after").$type<object>(),
  },
  (table) => [
    index("audit_at").on(table.at),
    index("audit_tenant").on(table.tenant, table.id),
    index("audit_actor").on(table.actor, table.id),
    index("audit_action").on(table.action, table.id),
    index("audit_target").on(table.target, table.id),
  ],
);
