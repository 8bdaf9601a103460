import { bigint, timestamp } from "drizzle-orm/pg-core";

// Return types are inferred: Drizzle derives each table's row type from them.

/** Milliseconds, as JavaScript has them, so that a time read back compares equal. */
export const time = (name: string) => timestamp(name, { withTimezone: true, precision: 3 });

export const count = (name: string) => bigint(name, { mode: "number" });
