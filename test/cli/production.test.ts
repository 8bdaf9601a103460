import { describe, expect, onTestFinished, test } from "vitest";
import { send } from "../harness/client.ts";
import { freePort } from "../harness/ports.ts";
import { needs } from "../harness/programs.ts";
import { SECRET, spawnTollgate, startTollgate } from "../harness/tollgate.ts";
import { startUpstream } from "../harness/upstream.ts";

const port = await freePort();
const urls = {
  DATABASE_URL: `postgres://user:hunter2@127.0.0.1:${port}/db`,
  REDIS_URL: `redis://:hunter2@127.0.0.1:${port}`,
};

test.each([
  ["start", { DATABASE_URL: urls.DATABASE_URL }, "DATABASE_URL is set but REDIS_URL is not"],
  ["gateway", {}, "set DATABASE_URL and REDIS_URL"],
  ["gateway", urls, "needs TOLLGATE_SECRET set"],
  ["admin", urls, "needs TOLLGATE_SECRET and TOLLGATE_ADMIN_TOKEN set"],
  ["start", { TOLLGATE_ADMIN_TOKEN: "hunter2" }, "must have 32 characters or more"],
  ["gateway", { ...urls, TOLLGATE_SECRET: SECRET }, `127.0.0.1:${port}`],
])("%s refuses to start in one sentence, with no secret in it (%#)", async (name, env, text) => {
  const child = spawnTollgate([name], { env });
  expect((await child.exited).code).toBe(1);
  expect(child.stderr()).toMatch(/^.+\.\n$/);
  expect(child.stderr()).toContain(text);
  expect(child.output()).not.toContain("hunter2");
});

describe.runIf(needs("postgres", "redis-server"))("on Postgres and Redis", () => {
  test("many processes start at once on an empty database, serve, and stop cleanly", async () => {
    const upstream = await startUpstream();
    onTestFinished(upstream.stop);
    const config = {
      upstreams: { app: { url: upstream.url } },
      routes: [{ name: "all", upstream: "app" }],
    };
    const tollgate = await startTollgate({ mode: "production", gateways: 4, config });
    onTestFinished(tollgate.stop);
    const { key } = await tollgate.makeKey();
    for (const gateway of tollgate.gateways) {
      expect((await send(gateway.urls.gateway, { key })).status).toBe(200);
      expect(gateway.urls.admin).toBeUndefined();
    }
    for (const child of [tollgate.adminProcess, ...tollgate.gateways]) {
      expect((await send(`${child.urls.metrics}/readyz`)).status).toBe(200);
      expect(await child.metric("process_resident_memory_bytes")).toBeGreaterThan(0);
      expect(await child.stop()).toEqual({ code: 0, signal: null });
      expect(child.stderr()).toBe("");
    }
  });
});
