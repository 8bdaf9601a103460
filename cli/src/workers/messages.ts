import type { Registry } from "prom-client";

export type Snapshot = Awaited<ReturnType<Registry["getMetricsAsJSON"]>>;

/** From a worker to the supervisor, which sends only the word `report`. */
export type WorkerMessage =
  | { kind: "listening"; urls: Record<string, string> }
  | { kind: "report"; metrics: Snapshot; unready: string | undefined };
