import { createHash, randomBytes } from "node:crypto";
import { once } from "node:events";
import { Agent, request } from "node:http";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, it, onTestFinished } from "vitest";
import { startProcess } from "../harness/process.ts";
import { needs } from "../harness/programs.ts";
import { startTollgate } from "../harness/tollgate.ts";
import { call, echo, head, httpUpstream, rawClient } from "./wire.ts";

const MIB = 2 ** 20;
const GIB = 2 ** 30;

async function startBefore(url, mode = "embedded") {
  const routes = [{ name: "all", upstream: "api", auth: "none" }];
  const tollgate = await startTollgate({ mode, config: { upstreams: { api: { url } }, routes } });
  onTestFinished(() => tollgate.stop());
  return { url: tollgate.url, gateway: tollgate.gateways[0] };
}

/** A gibibyte in which no two blocks are alike, hashed as it is made. */
function gibibyte(hash) {
  const noise = randomBytes(2 * MIB);
  function* blocks() {
    for (let i = 0; i < GIB / MIB; i++) {
      const block = noise.subarray(i, i + MIB);
      hash.update(block);
      yield block;
    }
  }
  return Readable.from(blocks(), { objectMode: false });
}

/** Stops for a while every so often, long enough for a proxy with no back-pressure to run ahead. */
async function readSlowly(stream) {
  const hash = createHash("sha1");
  let bytes = 0;
  let nextStop = 0;
  for await (const chunk of stream) {
    hash.update(chunk);
    bytes += chunk.length;
    if (bytes > nextStop) {
      nextStop += 256 * MIB;
      await sleep(700);
    }
  }
  return `${bytes} ${hash.digest("hex")}`;
}

// In production mode, since the embedded database leaves spare memory that would hide growth.
const withServers = it.runIf(needs("postgres", "redis-server"));

withServers(
  "streams 1 GiB each way to slow readers, intact, in under 100 MB",
  async ({ annotate }) => {
    const [up, down] = [createHash("sha1"), createHash("sha1")];
    const upstream = await httpUpstream(async (req, res) => {
      if (req.method === "PUT") res.end(await readSlowly(req));
      else await pipeline(gibibyte(down), res);
    });
    const { url, gateway } = await startBefore(upstream.url, "production");

    // From the lowest point so far, so that memory freed after start-up cannot hide growth.
    const memory = () => gateway.metric("process_resident_memory_bytes");
    let lowest = await memory();
    expect(lowest).toBeGreaterThan(0);
    let growth = 0;
    let moving = true;
    const watching = (async () => {
      for (; moving; await sleep(100)) {
        const now = await memory();
        lowest = Math.min(lowest, now);
        growth = Math.max(growth, now - lowest);
      }
    })();

    try {
      const upload = request(url, { method: "PUT", headers: { "content-length": GIB } });
      const [[receipt]] = await Promise.all([
        once(upload, "response"),
        pipeline(gibibyte(up), upload),
      ]);
      expect((await receipt.toArray()).join("")).toBe(`${GIB} ${up.digest("hex")}`);
      const [download] = await once(request(url).end(), "response");
      expect(await readSlowly(download)).toBe(`${GIB} ${down.digest("hex")}`);
    } finally {
      moving = false;
      await watching;
    }
    await annotate(`resident memory grew by ${Math.round(growth / 1e6)} MB`);
    expect(growth).toBeLessThan(100e6);
  },
  300_000,
);

it("fails no idempotent request when one of two targets is killed under load", async () => {
  const program = `require("node:http")
    .createServer(async (req, res) => {
      const body = (await req.toArray()).join("");
      setTimeout(() => res.end(process.pid + ":" + body), 5);
    })
    .listen(0, "127.0.0.1", function () { console.log("port " + this.address().port); });`;
  const targets = [0, 1].map(() => startProcess(process.execPath, ["-e", program]));
  onTestFinished(() => Promise.all(targets.map((target) => target.kill())).then(() => {}));
  const ports = await Promise.all(
    targets.map((target) => target.waitFor(() => /port (\d+)\n/.exec(target.stdout())?.[1])),
  );
  const { url } = await startBefore(ports.map((port) => `http://127.0.0.1:${port}`));

  const agent = new Agent({ keepAlive: true });
  onTestFinished(() => agent.destroy());
  const servedBy = new Set();
  const failures = [];
  let sent = 0;
  async function load() {
    for (let n = ++sent; n <= 1500; n = ++sent) {
      if (n === 500) void targets[0].kill();
      const body = n % 2 ? `body ${n}` : "";
      const { status, text } = await call(url, { agent, method: body ? "PUT" : "GET", body });
      const [pid, echoed] = text.split(":");
      if (status === 200 && echoed === body) servedBy.add(pid);
      else failures.push(text);
    }
  }
  await Promise.all(Array.from({ length: 32 }, load));
  expect(failures).toEqual([]);
  expect(servedBy.size).toBe(2);
  expect(targets[0].running).toBe(false);
});

it("on SIGTERM fails readiness, closes keep-alive connections in good order, and exits", async () => {
  const upstream = await httpUpstream(echo);
  const { url, gateway } = await startBefore(upstream.url);
  const slow = rawClient(url, `${head("POST /", "Content-Length: 2")}a`);
  let answered = 0;
  const busy = Array.from({ length: 8 }, async () => {
    const agent = new Agent({ keepAlive: true });
    for (let i = 0; i < 20_000; i++, answered++) {
      const { status, headers } = await call(url, { agent });
      if (status !== 200 || headers.connection === "close") return status;
    }
  });
  await expect.poll(() => answered).toBeGreaterThan(100);

  gateway.signal("SIGTERM");
  expect(await Promise.all(busy)).toEqual(Array(8).fill(200));
  expect((await call(`${gateway.urls.metrics}/readyz`)).status).toBe(503);
  slow.socket.write("b");
  expect(await slow.closed).toMatch(/^HTTP\/1.1 200 .*Connection: close.*"body":"ab"/s);
  expect(slow.error).toBeUndefined();
  expect(await gateway.exited).toMatchObject({ code: 0 });
});
