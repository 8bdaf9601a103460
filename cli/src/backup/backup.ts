import { existsSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { dump, replaceFile } from "@tollgate/shared/backup/dump";
import { readBackup } from "@tollgate/shared/backup/read";
import { OperatorError } from "@tollgate/shared/errors";
import { explain, requireDatabase, type StoreLocation } from "@tollgate/shared/store/open";
import type { StoreFlags } from "./command.ts";
import { isHeld, requestBackup } from "./live.ts";
import { describeContents, locate, nameOf, withStore } from "./location.ts";

function checkDestination(file: string, force: boolean | undefined): void {
  if (file === "-") throw new OperatorError("A backup goes to a file, not to standard output.");
  if (!existsSync(dirname(file))) throw new OperatorError(`There is no folder ${dirname(file)}.`);
  const existing = statSync(file, { throwIfNoEntry: false });
  if (existing && !existing.isFile()) {
    throw new OperatorError(`${file} is not a plain file: name the file to write.`);
  }
  if (existing && !force) {
    throw new OperatorError(`${file} exists: choose another name, or add --force to replace it.`);
  }
}

function secretAdvice(location: StoreLocation): string {
  const kept = "dataDir" in location && join(location.dataDir, "secret");
  const secret = kept && existsSync(kept) ? `the secret in ${kept}` : "TOLLGATE_SECRET";
  return `Restoring it needs ${secret}, which the backup does not hold: keep a copy somewhere else.`;
}

export async function runBackup(
  file: string,
  flags: StoreFlags & { force?: boolean },
  env: NodeJS.ProcessEnv,
): Promise<void> {
  const location = locate(flags, env);
  requireDatabase(location);

  // So that an interrupted run removes its draft. A second signal ends the process.
  const stop = new AbortController();
  for (const name of ["SIGINT", "SIGTERM"]) process.once(name, () => stop.abort());

  const action = `write ${file}`;
  let contents = "";
  try {
    checkDestination(file, flags.force);
    await replaceFile(file, async (draft) => {
      if ("dataDir" in location && (await isHeld(location.dataDir))) {
        await requestBackup(location.dataDir, draft, stop.signal);
      } else {
        await withStore(location, action, (store) => dump(store, draft, stop.signal));
      }
      // Read back before it can replace an earlier backup.
      contents = describeContents((await readBackup(draft)).contents);
    });
  } catch (error) {
    if (stop.signal.aborted) throw new OperatorError("Interrupted; no backup was written.");
    throw explain(action, error);
  }
  console.log(`Backed up ${contents} from ${nameOf(location)} to ${file}.`);
  console.log(secretAdvice(location));
}
