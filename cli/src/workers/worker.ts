import type { Registry } from "prom-client";
import type { WorkerMessage } from "./messages.ts";

export function tellSupervisor(message: WorkerMessage): void {
  // With a callback, a supervisor that has gone is no error: the worker is about to exit.
  process.send?.(message, () => {});
}

/** A worker's stand-in for the metrics listener, which the supervisor holds. */
export function answerSupervisor(metrics: Registry, unready: () => string | undefined): void {
  process.on("message", async (message) => {
    if (message !== "report") return;
    const snapshot = await metrics.getMetricsAsJSON();
    tellSupervisor({ kind: "report", metrics: snapshot, unready: unready() });
  });
}
