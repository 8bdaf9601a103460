import { AggregatorRegistry } from "prom-client";
import type { Snapshot } from "./messages.ts";

/** Sums workers' metrics. What a dead worker last reported stays in, so that no counter falls. */
export class Totals {
  readonly #living = new Map<number, Snapshot>();
  /** At most one: the sum of all the dead. */
  #dead: Snapshot[] = [];

  update(worker: number, snapshot: Snapshot): void {
    this.#living.set(worker, snapshot);
  }

  retire(worker: number): void {
    const last = this.#living.get(worker);
    this.#living.delete(worker);
    if (last) this.#dead.push(last.filter(({ type }) => String(type) !== "gauge"));
    if (this.#dead.length > 1) {
      // An aggregated registry holds plain values, and gives them back without waiting.
      const sums = AggregatorRegistry.aggregate(this.#dead).getMetricsAsArray();
      this.#dead = [sums.map((metric) => (metric as unknown as { get(): Snapshot[number] }).get())];
    }
  }

  render(own: Snapshot): Promise<string> {
    return AggregatorRegistry.aggregate([own, ...this.#living.values(), ...this.#dead]).metrics();
  }
}
