/**
 * Writes usage, and spent quota and credits, to Postgres off the request path. A batch is numbered
 * and never changes, and is sent again until Postgres confirms it, so it counts exactly once. While
 * one waits, new traffic is summed in the buffer.
 */
import { randomUUID } from "node:crypto";
import type { Limiter } from "@tollgate/shared/limits/limiter";
import type { Counter } from "@tollgate/shared/limits/types";
import type { UsageBuffer } from "./buffer.ts";
import type { Batch } from "./write.ts";

/** Keeps each statement, and the pause to serialise it, short. */
const BATCH_ROWS = 2000;

export class UsageRecorder {
  readonly #writer = randomUUID();
  readonly #unconfirmed: Batch[] = [];
  #number = 0;
  #flushing: Promise<boolean> | undefined;

  constructor(
    private readonly buffer: UsageBuffer,
    private readonly limiter: Pick<Limiter, "takeSpent" | "raise">,
    private readonly write: (batch: Batch) => Promise<Counter[]>,
    private readonly onError: (error: unknown) => void,
  ) {}

  /** Rows that Postgres does not have yet. */
  get waiting(): number {
    return this.#unconfirmed.reduce((sum, { rows }) => sum + rows.length, this.buffer.size);
  }

  /** Resolves to whether everything it took is written. Joins a flush that is under way. */
  flush(): Promise<boolean> {
    this.#flushing ??= this.#flush().finally(() => {
      this.#flushing = undefined;
    });
    return this.#flushing;
  }

  /** For shutdown: also writes what arrived during a flush under way, with one more try. */
  async drain(): Promise<boolean> {
    await this.flush();
    return this.flush();
  }

  async #flush(): Promise<boolean> {
    try {
      await this.#send();
      const counters = this.limiter.takeSpent();
      const rows = this.buffer.take();
      for (let at = 0; at < Math.max(rows.length, counters.length); at += BATCH_ROWS) {
        this.#unconfirmed.push({
          writer: this.#writer,
          number: ++this.#number,
          rows: rows.slice(at, at + BATCH_ROWS),
          counters: counters.slice(at, at + BATCH_ROWS),
        });
      }
      await this.#send();
      return true;
    } catch (error) {
      this.onError(error);
      return false;
    }
  }

  async #send(): Promise<void> {
    for (let batch = this.#unconfirmed[0]; batch; batch = this.#unconfirmed[0]) {
      const totals = await this.write(batch);
      this.#unconfirmed.shift();
      this.limiter.raise(totals);
    }
  }
}
