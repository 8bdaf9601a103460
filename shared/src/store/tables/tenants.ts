import { index, jsonb, pgTable, text } from "drizzle-orm/pg-core";
import type { Limit } from "../../limits/schema.ts";
import { count, time } from "./columns.ts";

export type Metadata = Record<string, unknown>;

/** What a plan allows of each tenant's keys. What is left out is not capped. */
export interface KeyCaps {
  maxKeys?: number;
  maxLifetimeDays?: number;
  scopes?: string[];
}

export const plans = pgTable("plans", {
  id: text("id").primaryKey(),
  name: text("name").notNull(),
  limits: jsonb("limits").$type<Limit[]>().notNull(),
  keyCaps: jsonb("key_caps").$type<KeyCaps>().notNull().default({}),
  createdAt: time("created_at").notNull().defaultNow(),
  updatedAt: time("updated_at").notNull().defaultNow(),
});

export const tenants = pgTable(
  "tenants",
  {
    id: text("id").primaryKey(),
    name: text("name").notNull(),
    plan: text("plan")
      .notNull()
      .references(() => plans.id),
    status: text("status").$type<"active" | "suspended">().notNull().default("active"),
    limits: jsonb("limits").$type<Limit[]>().notNull().default([]),
    resets: jsonb("resets").$type<Record<string, number>>().notNull().default({}),
    creditsGranted: count("credits_granted"),
    metadata: jsonb("metadata").$type<Metadata>().notNull().default({}),
    createdRevision: count("created_revision").notNull(),
    createdAt: time("created_at").notNull().defaultNow(),
    updatedAt: time("updated_at").notNull().defaultNow(),
  },
  (table) => [index("tenants_plan").on(table.plan, table.id)],
);
