import { readFileSync, statSync } from "node:fs";
import { describeError } from "../errors.ts";

const MAX_BYTES = 8 * 2 ** 20;

const REASONS: Record<string, string> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  ENAMETOOLONG: "there is no such file",
  EACCES: "this user may not read it",
  EISDIR: "it is a directory",
};

/** A config, secret or certificate file. The error's message is a reason, without the path. */
export function readSmallFile(path: string): Buffer {
  try {
    const stats = statSync(path);
    if (stats.size > MAX_BYTES) throw new Error("it is larger than 8 MiB");
    if (stats.isCharacterDevice()) throw new Error("it is a device");
    return readFileSync(path);
  } catch (error) {
    throw new Error(REASONS[(error as NodeJS.ErrnoException).code ?? ""] ?? describeError(error));
  }
}
