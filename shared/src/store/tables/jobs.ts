import { pgTable, text } from "drizzle-orm/pg-core";
import { time } from "./columns.ts";

/** One lease per background job. A row, unlike an advisory lock, works through PgBouncer. */
export const jobLeases = pgTable("job_leases", {
  name: text("name").primaryKey(),
  /** Names one run, so that a run that outlived its lease cannot release the next one's. */
  holder: text("holder").notNull(),
  /** When any process may take the job: the lease's end during a run, then the next run's time. */
  freeAt: time("free_at").notNull(),
});
