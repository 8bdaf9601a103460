import { setImmediate, setTimeout } from "node:timers/promises";

const BATCH = 128;
const MAX_WAITING = 4096;

export type Miss = "absent" | "failed" | "busy";
/** `readAt` is when the query began, on the `performance.now()` clock. */
export type Found<T> = { record: T; readAt: number } | Miss;

/**
 * Sends lookups to Postgres one query at a time, many to a query. After a query that missed, the
 * next one waits, so a flood of unknown keys sets the size of the queries but not their rate, and
 * a valid key that arrives among them is still found.
 */
export class LookupQueue<T> {
  readonly #waiting: { lookup: string; answer(found: Found<T>): void }[] = [];
  #draining = false;

  constructor(
    private readonly read: (lookups: string[]) => Promise<Map<string, T>>,
    private readonly pauseAfterMissMs: number,
    private readonly onError: (error: unknown) => void,
  ) {}

  find(lookup: string): Promise<Found<T>> {
    if (this.#waiting.length >= MAX_WAITING) return Promise.resolve("busy");
    return new Promise((answer) => {
      this.#waiting.push({ lookup, answer });
      if (!this.#draining) void this.#drain();
    });
  }

  async #drain(): Promise<void> {
    this.#draining = true;
    await setImmediate();
    while (this.#waiting.length > 0) {
      const batch = this.#waiting.splice(0, BATCH);
      const readAt = performance.now();
      let missed = true;
      try {
        const records = await this.read(batch.map(({ lookup }) => lookup));
        missed = batch.some(({ lookup }) => !records.has(lookup));
        for (const { lookup, answer } of batch) {
          const record = records.get(lookup);
          answer(record ? { record, readAt } : "absent");
        }
      } catch (error) {
        this.onError(error);
        // Those behind would otherwise wait out one deadline for each batch ahead of them.
        for (const { answer } of [...batch, ...this.#waiting.splice(0)]) answer("failed");
      }
      if (missed) await setTimeout(this.pauseAfterMissMs);
    }
    this.#draining = false;
  }
}
