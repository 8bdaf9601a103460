import {
  accountAttempts,
  accountLinks,
  members,
  memberUsers,
  REALM_TABLES,
} from "@tollgate/shared/store/tables/accounts";
import { eq, lt, notExists, sql } from "drizzle-orm";
import type { Job } from "../jobs/runner.ts";

const EXPIRING = [
  accountAttempts,
  accountLinks,
  ...Object.values(REALM_TABLES).flatMap(({ session, verification }) => [session, verification]),
];

/** Deletes what has expired, and the accounts whose last tenant has been deleted. */
export const pruneAccountsJob: Job = {
  name: "prune-accounts",
  everyMs: 15 * 60_000,
  async run({ store }) {
    for (const table of EXPIRING) {
      await store.run((db) => db.delete(table).where(lt(table.expiresAt, sql`now()`)));
    }
    await store.run((db) =>
      db
        .delete(memberUsers)
        .where(notExists(db.select().from(members).where(eq(members.user, memberUsers.id)))),
    );
  },
};
