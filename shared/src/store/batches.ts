/** Postgres takes 65,535 parameters in a statement, and PGlite half as many. */
const BATCH = 1000;

export function* batches<T>(items: readonly T[]): Generator<T[]> {
  for (let start = 0; start < items.length; start += BATCH) yield items.slice(start, start + BATCH);
}
