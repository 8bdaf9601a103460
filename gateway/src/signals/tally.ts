/** The `most` entries of greatest weight, in no order. Sorting bare numbers keeps the pause short. */
export function heaviest<T>(
  entries: Map<string, T>,
  weigh: (value: T) => number,
  most: number,
): [string, T][] {
  if (entries.size <= most) return [...entries];
  const weights = new Float64Array(entries.size);
  let at = 0;
  for (const value of entries.values()) weights[at++] = weigh(value);
  const top = weights.sort().subarray(-most);
  const least = top[0] as number;
  let ties = top.lastIndexOf(least) + 1;
  const kept: [string, T][] = [];
  entries.forEach((value, subject) => {
    const weight = weigh(value);
    if (weight > least || (weight === least && ties-- > 0)) kept.push([subject, value]);
  });
  return kept;
}

/** Counts by subject. When full it forgets the lighter half, so a crowd cannot hide a heavy one. */
export class Tally {
  #counts = new Map<string, number>();

  constructor(private readonly capacity: number) {}

  add(subject: string): void {
    const count = this.#counts.get(subject) ?? 0;
    if (count === 0 && this.#counts.size >= this.capacity) {
      this.#counts = new Map(heaviest(this.#counts, Number, this.capacity >> 1));
    }
    this.#counts.set(subject, count + 1);
  }

  /** Gives the `most` highest counts, and starts again. */
  take(most: number): [string, number][] {
    const taken = heaviest(this.#counts, Number, most);
    this.#counts = new Map();
    return taken;
  }
}
