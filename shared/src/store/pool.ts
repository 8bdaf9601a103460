export const MAX_WAITING = 4096;

/** So many urgent callers go first; then one other does, so that a flood starves nobody. */
const URGENT_IN_A_ROW = 64;

/** Lends out a fixed set of things, to a bounded queue that callers leave when they give up. */
export class Pool<T> {
  readonly #free: T[];
  readonly #urgent = new Set<(item: T) => void>();
  readonly #ordinary = new Set<(item: T) => void>();
  #streak = 0;

  constructor(items: T[]) {
    this.#free = [...items];
  }

  async take(signal: AbortSignal, urgent = false): Promise<T> {
    signal.throwIfAborted();
    // The most recently used, so that spare connections go idle and close.
    const free = this.#free.pop();
    if (free !== undefined) return free;

    const queue = urgent ? this.#urgent : this.#ordinary;
    if (queue.size >= MAX_WAITING) throw new Error("too many queries are waiting for the database");
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        queue.delete(serve);
        reject(signal.reason);
      };
      const serve = (item: T): void => {
        queue.delete(serve);
        signal.removeEventListener("abort", leave);
        resolve(item);
      };
      queue.add(serve);
      signal.addEventListener("abort", leave, { once: true });
    });
  }

  give(item: T): void {
    const [urgent] = this.#urgent;
    const [ordinary] = this.#ordinary;
    const serve = this.#streak < URGENT_IN_A_ROW ? (urgent ?? ordinary) : (ordinary ?? urgent);
    this.#streak = ordinary && serve === urgent ? this.#streak + 1 : 0;
    if (serve) serve(item);
    else this.#free.push(item);
  }
}
