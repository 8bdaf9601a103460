import { createLogger } from "@tollgate/shared/log";
import { rowsOf } from "@tollgate/shared/store/results";
import { sql } from "drizzle-orm";

export const log = createLogger("silent");

/** The rows of one statement. */
export async function ask(store, statement: string, deadlineMs?: number) {
  return rowsOf(await store.run((db) => db.execute(sql.raw(statement)), deadlineMs));
}

/** A promise that the test resolves by hand. */
export function gate() {
  let open: () => void;
  const opened = new Promise<void>((resolve) => {
    open = resolve;
  });
  return { opened, open };
}
