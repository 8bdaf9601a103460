import cluster, { type Worker } from "node:cluster";
import type { WorkerMessage } from "./messages.ts";
import type { Totals } from "./totals.ts";

const REPORT_DEADLINE_MS = 1000;

export interface WorkerParts {
  totals: Totals;
  /** Takes whole lines, so that two workers never write into each other's. */
  output: { write(text: string, lines: number): void };
}

/** One gateway process, from its start to its end. */
export class GatewayWorker {
  /** Its URLs, or undefined if it ended before it listened. */
  readonly listening: Promise<Record<string, string> | undefined>;
  /** Its exit code, or the signal that ended it, once all its output is in. */
  readonly ended: Promise<number | string>;
  unready: string | undefined = "starting";
  readonly #worker: Worker = cluster.fork();
  #reporting: Promise<void> | undefined;
  #reported = (): void => {};

  constructor({ totals, output }: WorkerParts) {
    const worker = this.#worker;
    // A message to a worker that has just died.
    worker.on("error", () => {});
    let partial = "";
    worker.process.stdout?.setEncoding("utf8").on("data", (text: string) => {
      const end = text.lastIndexOf("\n") + 1;
      if (end > 0) output.write(partial + text.slice(0, end), text.split("\n").length - 1);
      partial = (end > 0 ? "" : partial) + text.slice(end);
    });

    this.ended = new Promise((resolve) => {
      worker.process.once("close", (code, signal) => {
        this.unready = "a worker has ended";
        totals.retire(worker.id);
        resolve(signal ?? code ?? 1);
      });
    });
    this.listening = new Promise((resolve) => {
      void this.ended.then(() => resolve(undefined));
      worker.on("message", (message: WorkerMessage) => {
        if (message.kind === "listening") {
          this.unready = undefined;
          resolve(message.urls);
          return;
        }
        this.unready = message.unready;
        totals.update(worker.id, message.metrics);
        this.#reported();
      });
    });
  }

  get pid(): number | undefined {
    return this.#worker.process.pid;
  }

  signal(name: NodeJS.Signals): void {
    this.#worker.process.kill(name);
  }

  /** Asks for fresh metrics. If the worker is too busy to answer, its last ones stand. */
  report(): Promise<void> {
    if (!this.#worker.isConnected()) return Promise.resolve();
    this.#reporting ??= new Promise<void>((resolve) => {
      this.#reported = resolve;
      setTimeout(resolve, REPORT_DEADLINE_MS).unref();
      this.#worker.send("report");
    }).finally(() => {
      this.#reporting = undefined;
    });
    return this.#reporting;
  }
}
