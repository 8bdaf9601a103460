import { revision } from "./tables/revisions.ts";
import type { Store } from "./types.ts";

/** The random name that tells this database from every other. */
export async function readInstallId(store: Store): Promise<string> {
  const [row] = await store.run((db) => db.select({ install: revision.install }).from(revision));
  if (!row) throw new Error("the revision table has lost its row");
  return row.install;
}
