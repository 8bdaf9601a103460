import { index, integer, pgTable, text } from "drizzle-orm/pg-core";
import { time } from "./columns.ts";
import { keys } from "./keys.ts";

export const MAX_PREFIX_LENGTH = 64;

/** Imported keys that are known only by a bcrypt or Argon2 hash, until their first use. */
export const slowHashes = pgTable(
  "slow_hashes",
  {
    key: text("key")
      .primaryKey()
      .references(() => keys.id, { onDelete: "cascade" }),
    /** `hashKey` of the secret's first characters, which find the row. */
    prefixHash: text("prefix_hash").notNull(),
    prefixLength: integer("prefix_length").notNull(),
    /** As imported. First use replaces it with the SHA-256 that it also adds to `key_secrets`. */
    hash: text("hash").notNull(),
    /** As in `key_secrets`, for a key that is rotated before its first use. */
    endsAt: time("ends_at"),
  },
  (table) => [index("slow_hashes_prefix").on(table.prefixHash)],
);
