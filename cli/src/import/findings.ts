/** Everything that the user is told about a file. Nothing that might be a key is kept here. */
import { MAX_PROBLEMS } from "@tollgate/admin/imports/schema";

export interface Problem {
  /** Such as `line 12`. */
  place: string;
  column?: string;
  message: string;
}

/** A fault after which the rest of the file cannot be read. */
export class Unreadable extends Error {
  override name = "Unreadable";

  constructor(
    readonly place: string,
    message: string,
  ) {
    super(message);
  }
}

const MAX_NOTES = 100;

/** Errs towards yes, since a shifted column can put a key anywhere. */
export function couldBeKey(text: string): boolean {
  if (/^[^\s@]{1,64}@[^\s@]+\.\p{L}{2,}$/u.test(text)) return false;
  return text.split(/\s+/).some((word) => word.length >= (/\d/.test(word) ? 12 : 24));
}

/** A name from the file, for a message. */
export function shown(name: string): string {
  return couldBeKey(name) || name.length > 200 ? "(not shown)" : name;
}

export class Findings {
  readonly problems: Problem[] = [];
  /** Those beyond the most that are kept count too. */
  problemCount = 0;
  /** What could not be carried over or had to be assumed, and how often. */
  readonly notes = new Map<string, number>();
  /** The name behind each tenant id that was made up. */
  readonly renamed = new Map<string, string>();

  problem(problem: Problem): void {
    if (this.problemCount++ < MAX_PROBLEMS) this.problems.push(problem);
  }

  note(message: string): void {
    const count = this.notes.get(message);
    if (count || this.notes.size < MAX_NOTES) this.notes.set(message, (count ?? 0) + 1);
  }
}
