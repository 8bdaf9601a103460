import { stat } from "node:fs/promises";

async function fingerprint(path: string): Promise<string> {
  const stats = await stat(path).catch(() => undefined);
  return stats?.isFile() ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : "";
}

/**
 * Notices changed files by asking after their paths. Unlike change events, that sees an editor's
 * rename-and-replace, a swapped symlink (Kubernetes) and network or container mounts all alike.
 */
export class FileWatch {
  #marked = new Map<string, string>();
  #lastSeen = "";

  /** Takes the files' present state as the one to compare with. Call it before reading them. */
  async mark(): Promise<void> {
    for (const path of this.#marked.keys()) this.#marked.set(path, await fingerprint(path));
  }

  /** Follows these files from now on. Those already followed keep their mark. */
  async follow(paths: string[]): Promise<void> {
    const marked = new Map<string, string>();
    for (const path of paths) marked.set(path, this.#marked.get(path) ?? (await fingerprint(path)));
    this.#marked = marked;
  }

  /** "changed" only once the files have stood still since the last poll. */
  async poll(): Promise<"same" | "changing" | "changed"> {
    const seen = (await Promise.all([...this.#marked.keys()].map(fingerprint))).join();
    const still = seen === this.#lastSeen;
    this.#lastSeen = seen;
    if (seen === [...this.#marked.values()].join()) return "same";
    return still ? "changed" : "changing";
  }
}
