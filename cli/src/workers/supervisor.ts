/**
 * `tollgate gateway --workers N`. Each worker is a whole gateway, so limits are exact among them
 * as among machines. This process shares the port out, merges logs and metrics, and replaces the dead.
 */
import cluster from "node:cluster";
import { setTimeout as sleep } from "node:timers/promises";
import { loadConfig } from "@tollgate/shared/config/load";
import { OperatorError } from "@tollgate/shared/errors";
import { createLogger } from "@tollgate/shared/log";
import { Counter, Gauge, Registry } from "prom-client";
import { readMode } from "../serve/mode.ts";
import { LogOutput } from "../serve/output.ts";
import { startProbes } from "../serve/probes.ts";
import type { ServeFlags } from "../serve/serve.ts";
import { stopSignal } from "../serve/signals.ts";
import { GatewayWorker } from "./gateway-worker.ts";
import { Totals } from "./totals.ts";

const REPORT_EVERY_MS = 1000;
/** A worker that keeps dying is started less and less often, down to this. */
const LONGEST_BACKOFF_MS = 10_000;

/** Runs `count` workers until a signal stops them. Gives the exit code. */
export async function supervise(
  count: number,
  flags: ServeFlags,
  env: NodeJS.ProcessEnv,
): Promise<number> {
  if (readMode(["gateway"], flags.dataDir, env).dataDir) {
    throw new OperatorError("--workers needs production mode: set DATABASE_URL and REDIS_URL.");
  }
  const { upstream } = flags;
  const { config } = loadConfig({ file: flags.config, upstream, env, planes: ["gateway"] });
  const output = new LogOutput(process.stdout);
  const log = createLogger("info", output);
  const stop = stopSignal();
  const totals = new Totals();
  const workers = new Set<GatewayWorker>();
  const serving = (): GatewayWorker[] => [...workers].filter(({ unready }) => !unready);
  const collect = (): Promise<unknown> => Promise.all([...workers].map((one) => one.report()));

  const own = new Registry();
  const registers = [own];
  const gauge = new Gauge({ name: "tollgate_workers", help: "Workers that are ready.", registers });
  const restarts = new Counter({
    name: "tollgate_worker_restarts_total",
    help: "Workers that ended unasked and were replaced.",
    registers,
  });
  const dropped = new Counter({ ...LogOutput.DROPPED_METRIC, registers });
  output.onDrop = (lines) => dropped.inc(lines);
  async function metrics(): Promise<string> {
    await collect();
    gauge.set(serving().length);
    return totals.render(await own.getMetricsAsJSON());
  }
  const probes = await startProbes(
    config.listen.metrics,
    { contentType: own.contentType, metrics },
    () => {
      if (stop.aborted) return "stopping";
      return serving().length > 0
        ? undefined
        : ([...workers][0]?.unready ?? "no worker is running");
    },
  );

  cluster.setupPrimary({ stdio: ["ignore", "pipe", "inherit", "ipc"] });
  function start(): GatewayWorker {
    const worker = new GatewayWorker({ totals, output });
    workers.add(worker);
    void worker.ended.then(() => workers.delete(worker));
    return worker;
  }
  process.on("SIGHUP", () => {
    for (const worker of workers) void worker.listening.then(() => worker.signal("SIGHUP"));
  });
  // The same signal, so that a worker which also had it from the terminal counts the two as one.
  stop.addEventListener("abort", () => {
    for (const worker of workers) worker.signal(stop.reason);
  });

  /** Keeps one place filled. Gives whether its last worker stopped cleanly. */
  async function keep(first: GatewayWorker): Promise<boolean> {
    for (let worker = first, backoff = 0; ; worker = start()) {
      const startedAt = performance.now();
      const ending = await worker.ended;
      if (stop.aborted) return ending === 0 || ending === stop.reason;
      log.error({ pid: worker.pid, ending }, "a worker ended; starting another");
      restarts.inc();
      if (performance.now() - startedAt > LONGEST_BACKOFF_MS) backoff = 0;
      await sleep(backoff, undefined, { signal: stop }).catch(() => {});
      if (stop.aborted) return true;
      backoff = Math.min(LONGEST_BACKOFF_MS, backoff * 2 + 250);
    }
  }

  // One alone first, so that a busy port or an unreachable database is reported once.
  const first = start();
  const urls = await first.listening;
  let clean = stop.aborted;
  if (urls) {
    const all = [first, ...Array.from({ length: stop.aborted ? 0 : count - 1 }, start)];
    const kept = Promise.all(all.map(keep));
    const reports = setInterval(collect, REPORT_EVERY_MS);
    await Promise.all(all.map(({ listening }) => listening));
    const pids = all.map(({ pid }) => pid);
    log.info(
      { mode: "production", urls: { ...urls, metrics: probes.url }, workers: pids },
      "listening",
    );
    clean = (await kept).every(Boolean);
    clearInterval(reports);
  }
  await probes.close(1000);
  await output.flush();
  return clean ? 0 : 1;
}
