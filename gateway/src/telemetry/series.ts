/**
 * Metrics for the request path. prom-client checks, sorts and joins the labels of every
 * observation, which the profile showed; these find a series by a map lookup, and leave the rest
 * to the scrape.
 */
import type { Metric, Registry } from "prom-client";

type Labels = Record<string, string | number>;
interface Sample {
  labels: Labels;
  value: number;
  metricName?: string;
}

function register(
  registry: Registry,
  name: string,
  help: string,
  type: string,
  samples: () => Sample[],
): void {
  const get = (): object => ({ name, help, type, aggregator: "sum", values: samples() });
  // A registry asks no more of a metric than this, though its types name only its own classes.
  registry.registerMetric({ name, get } as unknown as Metric);
}

/** A counter whose series are found by two keys, which `labelsOf` turns into labels. */
export class PairCounter<A, B> {
  readonly #counts = new Map<A, Map<B, { value: number }>>();

  constructor(registry: Registry, name: string, help: string, labelsOf: (a: A, b: B) => Labels) {
    register(registry, name, help, "counter", () =>
      [...this.#counts].flatMap(([a, counts]) =>
        Array.from(counts, ([b, { value }]) => ({ labels: labelsOf(a, b), value })),
      ),
    );
  }

  inc(a: A, b: B): void {
    const count = this.#counts.get(a)?.get(b);
    if (count) count.value++;
    else this.#counts.set(a, (this.#counts.get(a) ?? new Map()).set(b, { value: 1 }));
  }
}

/** A histogram of seconds, with one label or none. */
export class Durations {
  /** For each label value: a count for each bucket alone, the last one unbounded. */
  readonly #series = new Map<string, { counts: number[]; sum: number }>();

  constructor(
    registry: Registry,
    name: string,
    help: string,
    private readonly bounds: number[],
    label?: string,
  ) {
    register(registry, name, help, "histogram", () =>
      [...this.#series].flatMap(([labelValue, { counts, sum }]) => {
        const labels = label ? { [label]: labelValue } : {};
        let total = 0;
        const buckets = counts.map((count, at) => {
          total += count;
          return {
            metricName: `${name}_bucket`,
            labels: { le: bounds[at] ?? "+Inf", ...labels },
            value: total,
          };
        });
        return [
          ...buckets,
          { metricName: `${name}_sum`, labels, value: sum },
          { metricName: `${name}_count`, labels, value: total },
        ];
      }),
    );
  }

  observe(milliseconds: number, labelValue = ""): void {
    let series = this.#series.get(labelValue);
    if (!series) {
      series = { counts: new Array(this.bounds.length + 1).fill(0), sum: 0 };
      this.#series.set(labelValue, series);
    }
    const seconds = milliseconds / 1000;
    let at = 0;
    while (at < this.bounds.length && seconds > (this.bounds[at] as number)) at++;
    (series.counts[at] as number)++;
    series.sum += seconds;
  }
}
