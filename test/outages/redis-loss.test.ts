import { afterAll, describe, expect, test } from "vitest";
import { needs } from "../harness/programs.ts";
import { startRedis } from "../harness/redis.ts";
import { quota } from "../harness/redis-limiter.ts";
import { steadyLoad, suiteScene } from "../harness/scene.ts";
import {
  expectExactUsage,
  forwarded,
  loseRedis,
  PATIENT,
  recorded,
  running,
  untilStore,
  urls,
} from "./rig.ts";

describe.runIf(needs("postgres", "redis-server"))("when Redis loses data", () => {
  let redis: Awaited<ReturnType<typeof startRedis>>;
  afterAll(() => redis?.stop());
  const scene = suiteScene(async () => {
    redis = await startRedis({ password: "redis-password" });
    return { mode: "production", gateways: 2, redisUrl: redis.url, config: { redis: PATIENT } };
  });
  const oldSnapshot = {
    snapshot: () => redis.save(),
    async lose() {
      await redis.kill();
      await untilStore(running(scene), "redis", false);
      await redis.start();
    },
  };

  test("a flush forgets no revocation, spend or reset", async () => {
    const expectNothingForgotten = await loseRedis(scene, {
      lose: () => redis.command("FLUSHALL"),
    });
    await expectNothingForgotten();
  });

  test("a flush in mid-spend gives away at most what Postgres had not yet been told", async () => {
    const [limit, clients] = [600, 4];
    const { key, tenant } = await scene.makeKey({ limits: [quota(limit)] });
    const load = steadyLoad(urls(scene), { key }, clients);
    await expect.poll(() => recorded(scene, tenant)).toBeGreaterThan(0);
    const written = await recorded(scene, tenant);
    await redis.command("FLUSHALL");
    const unwritten = forwarded(scene, tenant) + clients - written;

    const refusals = () => load.outcomes.filter((one) => one === "quota_exceeded").length;
    await expect.poll(refusals, { timeout: 50_000 }).toBeGreaterThan(20);
    const outcomes = await load.stop();
    expect(Object.keys(outcomes)).toEqual(["200", "quota_exceeded"]);
    expect(outcomes[200]).toBeGreaterThanOrEqual(limit);
    expect(outcomes[200]).toBeLessThanOrEqual(limit + unwritten);
    await expectExactUsage(scene, tenant);
  });

  test("a restart from an old snapshot forgets none either", async () => {
    const expectNothingForgotten = await loseRedis(scene, oldSnapshot);
    await expectNothingForgotten();
  });

  test("a gateway that starts afterwards does not believe the old snapshot", async () => {
    const expectNothingForgotten = await loseRedis(scene, oldSnapshot);
    const late = await scene.addGateway();
    await expectNothingForgotten([late.urls.gateway]);
    // It did find the records from before the revocation.
    const hits = await late.metric("tollgate_key_lookups_total", { tier: "redis", result: "hit" });
    expect(hits).toBeGreaterThanOrEqual(4);
  });
});
