import { describe, expect, onTestFinished, test } from "vitest";
import { send } from "../harness/client.ts";
import { needs } from "../harness/programs.ts";
import { quota } from "../harness/redis-limiter.ts";
import { suiteScene, volley } from "../harness/scene.ts";
import { spawnTollgate } from "../harness/tollgate.ts";

test("workers are refused without production mode, as is a number that is not one", async () => {
  for (const [count, message] of [
    ["2", /needs production mode/],
    ["many", /whole number/],
  ]) {
    const child = spawnTollgate(["gateway", "--workers", count, "--data-dir", "data"]);
    expect((await child.exited).code).toBe(1);
    expect(child.stderr()).toMatch(message);
  }
});

describe.runIf(needs("postgres", "redis-server"))("a gateway with workers", () => {
  const scene = suiteScene({
    mode: "production",
    gateways: 0,
    config: { redis: { timeout: "5s" } },
  });
  function spawn(env = {}) {
    const args = ["gateway", "--workers", "2", "--config", scene.configFile];
    const child = spawnTollgate(args, { env: { ...scene.env, ...env } });
    onTestFinished(async () => void (await child.stop()));
    return child;
  }

  test("keeps limits exact, and gives one log, one /metrics and all usage", async () => {
    const gateway = spawn();
    const urls = await gateway.ready();
    const { key, tenant } = await scene.makeKey({ limits: [quota(300)] });
    expect(await volley([urls.gateway], 1000, { key }, 50)).toEqual({
      200: 300,
      quota_exceeded: 700,
    });
    await expect.poll(() => gateway.metric("tollgate_requests_total")).toBe(1000);
    expect(await gateway.metric("tollgate_request_duration_seconds_count")).toBe(1000);
    expect(await gateway.metric("tollgate_cached_keys")).toBe(2);
    expect(await gateway.metric("tollgate_store_up", { store: "redis" })).toBe(1);

    gateway.signal("SIGHUP");
    await expect.poll(() => gateway.metric("tollgate_config_reloads_total")).toBe(2);

    expect((await gateway.stop()).code).toBe(0);
    expect(gateway.logs().filter(({ msg }) => msg === "request")).toHaveLength(1000);
    const { totals } = (await scene.admin("GET", `/v1/usage?tenant=${tenant}`)).json;
    expect(totals).toMatchObject({ requests: 300, refused: 700 });
  });

  test("replaces a worker that dies, and no counter falls", async () => {
    const gateway = spawn();
    const urls = await gateway.ready();
    const { key } = await scene.makeKey();
    const totals = async () => [
      await gateway.metric("tollgate_requests_total"),
      await gateway.metric("tollgate_request_duration_seconds_bucket", { le: "+Inf" }),
    ];
    let sent = 0;
    for (const [turn, pid] of gateway
      .logs()
      .find(({ workers }) => workers)
      .workers.entries()) {
      expect(await volley([urls.gateway], 100, { key }, 10)).toEqual({ 200: 100 });
      sent += 100;
      await expect.poll(totals).toEqual([sent, sent]);
      process.kill(pid, "SIGKILL");
      await expect.poll(() => gateway.metric("tollgate_worker_restarts_total")).toBe(turn + 1);
      expect(await totals()).toEqual([sent, sent]);
      expect((await send(`${urls.metrics}/readyz`)).status).toBe(200);
      await expect.poll(() => gateway.metric("tollgate_workers")).toBe(2);
    }
  });

  test("reports a busy port once, and exits", async () => {
    const gateway = spawn({ TOLLGATE_LISTEN_GATEWAY: new URL(scene.upstream.url).port });
    expect((await gateway.exited).code).toBe(1);
    expect(gateway.stderr()).toMatch(/^Cannot listen on .* another program .*\n$/);
  });
});
