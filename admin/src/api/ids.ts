import { randomBytes } from "node:crypto";

/** An id that sorts by time. In hex, since collations disagree on the order of mixed case. */
export function newId(prefix: string, at: Date): string {
  const time = at.getTime().toString(16).padStart(12, "0");
  return `${prefix}_${time}${randomBytes(8).toString("hex")}`;
}
