// A process for tests to kill and freeze. It opens the store, runs statements in one transaction,
// and stays alive: `holder LOCATION commit|hold STATEMENT...`
import { createLogger } from "@tollgate/shared/log";
import { openStore } from "@tollgate/shared/store/open";
import { sql } from "drizzle-orm";

const [location, ending, ...statements] = process.argv.slice(2);
setInterval(() => {}, 1000);
const store = await openStore(JSON.parse(location), createLogger("silent"));

async function work(tx) {
  for (const statement of statements) await tx.execute(sql.raw(statement));
  if (ending === "commit") return;
  console.log("holding");
  // Freezes with the transaction open, before the deadline's timer can fire.
  process.kill(process.pid, "SIGSTOP");
}
await store
  .run((db) => db.transaction(work), ending === "hold" ? 2000 : 30_000)
  .then(
    () => console.log("committed"),
    () => console.log("failed"),
  );
