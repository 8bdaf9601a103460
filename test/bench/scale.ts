/** Scenarios about size: memory, open streams, time and the number of stored keys. */
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { Agent } from "node:http";
import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { send } from "../harness/client.ts";
import { freePort } from "../harness/ports.ts";
import { runProcess, startProcess } from "../harness/process.ts";
import { ADMIN_TOKEN, BUNDLE } from "../harness/tollgate.ts";
import { interleave, median, ROUNDS, saturate, table } from "./measure.ts";
import { cpuSeconds, here, type Rig, residentMb, withChildren } from "./rig.ts";
import { startSubject } from "./tollgate.ts";

export async function memory(rig: Rig) {
  const subject = await startSubject(rig, "100,000 active keys of 10,000 tenants");
  const keyFile = rig.file("keys", (await subject.storeKeys(100_000, 10_000)).join("\n"));
  let peak = 0;
  const watch = setInterval(() => {
    peak = Math.max(peak, residentMb(subject.pid));
  }, 250);
  // One run, as wrk starts each at the first key; long enough to pass over all of them.
  const cold = await saturate(rig, { subject, keyFile }, 90);
  if (cold.requests < 100_000) throw new Error(`only ${cold.requests} keys were used`);
  const warm = await saturate(rig, { subject, keyFile }, 30);
  clearInterval(watch);
  table(
    "Memory",
    [{ name: subject.name, peak, ...warm }],
    [
      ["Requests/s", "rate", 0],
      ["MB", "mb", 0],
      ["Peak MB", "peak", 0],
    ],
  );
  await subject.stop();
}

async function streamingUpstream(rig: Rig) {
  const port = await freePort();
  return rig.launch("streams", [process.execPath, here("peers/streams.mjs"), String(port)], port, {
    core: 1,
  });
}

function openStream(url: string, key: string) {
  const socket = connect(Number(new URL(url).port), "127.0.0.1").on("error", () => {});
  socket.write(`GET /events HTTP/1.1\r\nHost: bench\r\nX-API-Key: ${key}\r\n\r\n`);
  return socket;
}

export async function streams(rig: Rig) {
  const upstream = await streamingUpstream(rig);
  const count = 10_000;
  // Each stream takes two descriptors. Where one process may not have that many, two share them.
  const descriptors = Number(await runProcess("sh", ["-c", "ulimit -Hn"])) || Infinity;
  const workers = descriptors < 2 * count + 100 ? 2 : undefined;
  const name = workers ? `idle event streams, ${workers} workers` : "idle event streams";
  const subject = await startSubject(rig, name, { upstream: upstream.url, workers });
  const key = await subject.makeKey("acme");
  const total = (read: (pid: number) => number) =>
    withChildren(subject.pid).reduce((sum, pid) => sum + read(pid), 0);
  const before = total(residentMb);
  const sockets = [];
  while (sockets.length < count) {
    const wave = Array.from({ length: 50 }, () => openStream(subject.url, key));
    for (const [head] of await Promise.all(wave.map((socket) => once(socket, "data")))) {
      if (!String(head).startsWith("HTTP/1.1 200"))
        throw new Error(`after ${sockets.length}: ${head}`);
    }
    sockets.push(...wave);
  }
  const cpu = total(cpuSeconds);
  await sleep(20_000);
  const row = {
    name: subject.name,
    held: sockets.filter((socket) => !socket.destroyed).length,
    before,
    mb: total(residentMb),
    cpu: ((total(cpuSeconds) - cpu) / 20) * 100,
  };
  table(
    "Streams",
    [row],
    [
      ["Open after 20 s", "held", 0],
      ["MB before", "before", 0],
      ["MB", "mb", 0],
      ["CPU %", "cpu", 1],
    ],
  );
  for (const socket of sockets) socket.destroy();
  await Promise.all([subject.stop(), upstream.stop()]);
}

/** Steady traffic, with clients that leave mid-stream, keys made and deleted, and reloads. */
export async function soak(rig: Rig) {
  const upstream = await streamingUpstream(rig);
  const subject = await startSubject(rig, "soak", { upstream: upstream.url });
  const key = await subject.makeKey("acme");
  await subject.makeKey("churn");
  const minutes = Number(process.env.BENCH_MINUTES ?? 10);
  const counts = { requests: 0, aborts: 0, keys: 0, reloads: 0 };
  const rows = [];
  let running = true;
  async function repeat(name: string, pauseMs: number, step: () => Promise<number | undefined>) {
    for (; running; await sleep(pauseMs)) {
      const done = (await step()) ?? 1;
      counts[name] += done;
    }
  }
  const keyFile = rig.file("keys", key);
  const work = Promise.all([
    repeat("requests", 0, async () => (await saturate(rig, { subject, keyFile }, 9)).requests),
    repeat("aborts", 10, async () => {
      const socket = openStream(subject.url, key);
      // Some leave during the decision, and some once the stream has begun.
      await once(socket, counts.aborts % 2 ? "data" : "connect");
      socket.destroy();
    }),
    repeat("keys", 50, async () => {
      const made = await subject.call("POST", "/v1/keys", { tenant: "churn", name: "churn" });
      const { status } = await send(subject.url, { key: made.key });
      if (status !== 200) throw new Error(`a new key got ${status}`);
      await subject.call("DELETE", `/v1/keys/${made.id}`);
    }),
    repeat("reloads", 5000, async () => subject.reload(`${30 + counts.reloads}s`)),
  ]);
  for (let minute = 1; minute <= minutes; minute++) {
    const samples = [];
    while (samples.length < 60) {
      await Promise.race([work, sleep(1000)]);
      samples.push(residentMb(subject.pid));
    }
    rows.push({ name: `minute ${minute}`, mb: median(samples), ...counts });
  }
  running = false;
  await work;
  table("Soak", rows, [
    ["MB", "mb", 0],
    ["Requests", "requests", 0],
    ["Aborts", "aborts", 0],
    ["Keys made and deleted", "keys", 0],
    ["Reloads", "reloads", 0],
  ]);
  await Promise.all([subject.stop(), upstream.stop()]);
}

export async function store(rig: Rig) {
  const SAMPLES = 100;
  const entrants = [];
  for (const count of [10_000, 1_000_000]) {
    const subject = await startSubject(rig, `${count.toLocaleString("en")} keys`);
    entrants.push({
      subject,
      unused: await subject.storeKeys(count, count / 100, SAMPLES * (ROUNDS + 1)),
    });
  }
  const agent = new Agent({ keepAlive: true });
  async function medianMs(step: () => Promise<unknown>) {
    const times = [];
    while (times.length < SAMPLES) {
      const began = performance.now();
      await step();
      times.push(performance.now() - began);
    }
    return median(times);
  }
  const rows = await interleave(entrants, async ({ subject, unused }) => {
    let cursor = "";
    return {
      lookup: await medianMs(async () => {
        const { status } = await send(subject.url, { key: unused.pop(), agent });
        if (status !== 200) throw new Error(`an uncached key got ${status}`);
      }),
      page: await medianMs(async () => {
        const { nextCursor } = await subject.call("GET", `/v1/keys?limit=50${cursor}`);
        cursor = `&cursor=${nextCursor}`;
      }),
      tenantPage: await medianMs(() => subject.call("GET", "/v1/keys?limit=50&tenant=t7")),
    };
  });
  table("Stored keys", rows, [
    ["Request with an uncached key, ms", "lookup", 2],
    ["Page of 50, ms", "page", 2],
    ["Page of one tenant's, ms", "tenantPage", 2],
  ]);
  agent.destroy();
  await Promise.all(entrants.map(({ subject }) => subject.stop()));
}

/** `tollgate import` of a CSV file, with both cores open to the server as they would be in use. */
export async function imports(rig: Rig) {
  const lines = Array.from(
    { length: 100_000 },
    (_, n) => `t${n % 10_000},Key ${n},${randomBytes(20).toString("hex")}`,
  );
  const file = rig.file("keys.csv", ["tenant,name,key", ...lines].join("\n"));
  const rows = [];
  for (const name of ["production", "embedded"]) {
    const subject = await startSubject(rig, name, { embedded: name === "embedded" });
    await runProcess("taskset", ["-apc", "0,1", String(subject.pid)]);
    const env = {
      PATH: process.env.PATH,
      TOLLGATE_ADMIN_URL: subject.adminUrl,
      TOLLGATE_ADMIN_TOKEN: ADMIN_TOKEN,
    };
    const began = performance.now();
    const command = startProcess(
      "taskset",
      ["-c", "0,1", process.execPath, BUNDLE, "import", file, "--plan", "bench"],
      { env },
    );
    let mb = 0;
    for (; command.running; await sleep(100)) mb = Math.max(mb, residentMb(command.pid));
    const seconds = (performance.now() - began) / 1000;
    const { status } = await send(subject.url, { key: lines.at(-1).split(",")[2] });
    if (status !== 200) throw new Error(`an imported key got ${status}:\n${command.output()}`);
    rows.push({ name, seconds, mb });
    await subject.stop();
  }
  table("Importing 100,000 keys for 10,000 tenants", rows, [
    ["Seconds", "seconds", 1],
    ["Command's peak MB", "mb", 0],
  ]);
}
