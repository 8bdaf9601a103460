import { execFileSync } from "node:child_process";
import { chownSync, mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** A new directory. Global setup points TMPDIR at the run's own, and removes that afterwards. */
export function scratchDir(label: string, owner: { uid?: number; gid?: number } = {}) {
  const dir = mkdtempSync(join(tmpdir(), `${label}-`));
  if (owner.uid !== undefined) chownSync(dir, owner.uid, owner.gid ?? -1);
  return dir;
}

/** Spawn options for the servers that refuse to run as root. */
export function unprivileged(): { uid?: number; gid?: number } {
  if (process.getuid?.() !== 0) return {};
  const id = (flag: string) => Number(execFileSync("id", [flag, "nobody"], { encoding: "utf8" }));
  return { uid: id("-u"), gid: id("-g") };
}
