import { setTimeout as sleep } from "node:timers/promises";
import { generateKey } from "@tollgate/shared/keys/format";
import { afterAll, afterEach, describe, expect, test } from "vitest";
import { send } from "../harness/client.ts";
import { startPostgres } from "../harness/postgres.ts";
import { needs } from "../harness/programs.ts";
import { startRedis } from "../harness/redis.ts";
import { quota } from "../harness/redis-limiter.ts";
import { outcome, suiteScene, volley } from "../harness/scene.ts";
import {
  bystander,
  expectCleanLogs,
  expectExactUsage,
  PATIENT,
  recorded,
  running,
  untilStore,
  urls,
} from "./rig.ts";

describe.runIf(needs("postgres", "redis-server"))("when Postgres is down", () => {
  let postgres: Awaited<ReturnType<typeof startPostgres>>;
  let redis: Awaited<ReturnType<typeof startRedis>>;
  afterAll(() => Promise.all([postgres?.stop(), redis?.stop()]));
  const scene = suiteScene(async () => {
    [postgres, redis] = await Promise.all([startPostgres(), startRedis({ password: "hunter22" })]);
    const stores = { databaseUrl: postgres.url, redisUrl: redis.url };
    return { mode: "production", gateways: 2, ...stores, config: { redis: PATIENT } };
  });
  async function revive() {
    postgres.resume();
    await Promise.all([postgres.start(), redis.start()]);
    for (const store of ["postgres", "redis"]) await untilStore(running(scene), store, true);
    await expect.poll(async () => (await scene.admin("GET", "/v1/plans")).status).toBe(200);
  }
  afterEach(revive);
  const readiness = async (gateway) => (await send(`${gateway.urls.metrics}/readyz`)).status;

  test.each([
    ["killed", () => postgres.kill()],
    ["frozen", () => postgres.pause()],
  ])("%s: known keys work, others get 503, and usage arrives afterwards", async (_, fail) => {
    const metered = await scene.makeKey({ limits: [quota(50)] });
    const [unused, revoked] = [await scene.makeKey(), await scene.makeKey()];
    const unknown = generateKey("tg", "live");
    await scene.admin("POST", `/v1/keys/${revoked.id}/revoke`, {});
    expect(await volley(urls(scene), 4, { key: revoked.key })).toEqual({ key_revoked: 4 });
    // The second gateway will know this key only from Redis.
    expect(await volley([scene.url], 20, { key: metered.key })).toEqual({ 200: 20 });
    const load = await bystander(scene);

    await fail();
    await untilStore(running(scene), "postgres", false);
    const rush = (key: string) => volley(urls(scene), 40, { key });
    expect(await Promise.all([metered.key, revoked.key, unused.key, unknown].map(rush))).toEqual([
      { 200: 30, quota_exceeded: 10 },
      { key_revoked: 40 },
      { store_unavailable: 40 },
      { store_unavailable: 40 },
    ]);
    expect(await scene.gateway.metric("tollgate_usage_waiting_rows")).toBeGreaterThan(0);
    expect(await readiness(scene.gateway)).toBe(200);

    await revive();
    expect(Object.keys(await load.stop())).toEqual(["200"]);
    expect(await rush(unused.key)).toEqual({ 200: 40 });
    expect(await rush(unknown)).toEqual({ key_invalid: 40 });
    await expectExactUsage(scene, load.tenant, metered.tenant);
    // What was spent during the outage has reached the counters that Redis is seeded from.
    await redis.command("FLUSHALL");
    expect(await rush(metered.key)).toEqual({ quota_exceeded: 40 });
    expectCleanLogs(scene, [metered.key, unused.key, revoked.key, unknown, load.key]);
  });

  test("a write is refused with 503, and a flushed tenant gets no fresh quota", async () => {
    const { id, key } = await scene.makeKey({ limits: [quota(5)] });
    expect(await volley(urls(scene), 6, { key })).toEqual({ 200: 5, quota_exceeded: 1 });
    await postgres.kill();
    expect((await scene.admin("POST", `/v1/keys/${id}/revoke`, {})).status).toBe(503);
    await redis.command("FLUSHALL");
    expect(await volley(urls(scene), 10, { key })).toEqual({ store_unavailable: 10 });

    await revive();
    await expectExactUsage(scene);
    expect(await volley(urls(scene), 10, { key })).toEqual({ quota_exceeded: 10 });
  });

  test("with Redis down too, known keys get 503 after 2 s, until both return", async () => {
    const load = await bystander(scene);
    await Promise.all([postgres.kill(), redis.kill()]);
    await untilStore(running(scene), "redis", false);
    await sleep(2000);
    expect(await volley(urls(scene), 10, { key: load.key })).toEqual({ store_unavailable: 10 });
    expect(await readiness(scene.gateway)).toBe(503);

    await revive();
    expect(Object.keys(await load.stop())).toEqual(["200", "store_unavailable"]);
    expect(await volley(urls(scene), 10, { key: load.key })).toEqual({ 200: 10 });
    await expectExactUsage(scene, load.tenant);
    expectCleanLogs(scene, [load.key]);
  });

  test("a gateway that is stopped meanwhile waits for Postgres to take its usage", async () => {
    const { key, tenant } = await scene.makeKey();
    const leaving = scene.gateways[1];
    expect(await volley([leaving.urls.gateway], 1, { key })).toEqual({ 200: 1 });
    await postgres.kill();
    expect(await volley([leaving.urls.gateway], 20, { key })).toEqual({ 200: 20 });
    leaving.signal("SIGTERM");
    await leaving.waitForOutput(/"stopping"/);
    await postgres.start();
    expect((await leaving.exited).code).toBe(0);
    await expect.poll(() => recorded(scene, tenant)).toBe(21);
  });

  test("known keys stop after keys.postgresOutage, and start again with Postgres", async () => {
    const { key } = await scene.makeKey();
    scene.writeConfig({
      redis: PATIENT,
      keys: { postgresOutage: "3s" },
      upstreams: { app: { url: scene.upstream.url } },
      routes: [{ name: "all", upstream: "app" }],
    });
    const strict = await scene.addGateway();
    const call = async () => outcome(await send(strict.urls.gateway, { key }));
    expect(await call()).toBe(200);

    await postgres.kill();
    await expect.poll(call).toBe("store_unavailable");
    expect(await strict.metric("tollgate_revision_age_seconds")).toBeGreaterThan(3);
    expect(await readiness(strict)).toBe(503);
    await revive();
    expect([await call(), await readiness(strict)]).toEqual([200, 200]);
  });
});
