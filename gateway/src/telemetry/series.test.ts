import fc from "fast-check";
import { Counter, Histogram, Registry } from "prom-client";
import { expect, test } from "vitest";
import { Durations, PairCounter } from "./series.ts";

const lines = async (registry) => (await registry.metrics()).split("\n").sort();

test("the fast series are exposed just as prom-client's own would be", async () => {
  const buckets = [0.001, 0.01, 1];
  const observation = fc.tuple(
    fc.constantFrom("a", "b", 'q"\\'),
    fc.constantFrom(200, 429),
    fc.oneof(fc.constantFrom(1, 10, 1000), fc.integer({ min: 0, max: 2000 })),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(observation, { minLength: 1 }), async (observations) => {
      const [ours, theirs] = [new Registry(), new Registry()];
      const count = new PairCounter(ours, "n_total", "n", (route, status) => ({ route, status }));
      const time = new Durations(ours, "t_seconds", "t", buckets, "route");
      const registers = [theirs];
      const counter = new Counter({
        name: "n_total",
        help: "n",
        labelNames: ["route", "status"],
        registers,
      });
      const histogram = new Histogram({
        name: "t_seconds",
        help: "t",
        labelNames: ["route"],
        buckets,
        registers,
      });
      for (const [route, status, ms] of observations) {
        count.inc(route, status);
        time.observe(ms, route);
        counter.inc({ route, status });
        histogram.observe({ route }, ms / 1000);
      }
      expect(await lines(ours)).toEqual(await lines(theirs));
    }),
    { seed: 7, numRuns: 50 },
  );
});
