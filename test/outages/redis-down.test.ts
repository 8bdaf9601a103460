import { setTimeout as sleep } from "node:timers/promises";
import { generateKey } from "@tollgate/shared/keys/format";
import { afterAll, afterEach, describe, expect, test } from "vitest";
import { send } from "../harness/client.ts";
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

const REVOCATION_BOUND_MS = 2000;

describe.runIf(needs("postgres", "redis-server")).each(["local", "deny"])(
  "with onRedisDown: %s",
  (onRedisDown) => {
    const local = onRedisDown === "local";
    let redis: Awaited<ReturnType<typeof startRedis>>;
    afterAll(() => redis?.stop());
    const scene = suiteScene(async () => {
      redis = await startRedis({ password: "redis-password" });
      const config = { onRedisDown, redis: PATIENT };
      return { mode: "production", gateways: 2, redisUrl: redis.url, config };
    });
    async function revive() {
      redis.resume();
      await redis.start();
      await untilStore(running(scene), "redis", true);
    }
    afterEach(revive);
    const failedCalls = (gateway) =>
      gateway.metric("tollgate_store_errors_total", { store: "redis" });
    const readiness = async () => (await send(`${scene.gateway.urls.metrics}/readyz`)).status;

    test.each([
      ["killed", () => redis.kill()],
      ["frozen", () => redis.pause()],
    ])("the policy holds and revocation works while Redis is %s", async (_, fail) => {
      const metered = await scene.makeKey({ limits: [quota(50)] });
      const doomed = await scene.makeKey();
      expect(await volley([scene.url], 20, { key: metered.key })).toEqual({ 200: 20 });
      expect(await volley(urls(scene), 4, { key: doomed.key })).toEqual({ 200: 4 });
      const load = await bystander(scene);

      await fail();
      await untilStore(running(scene), "redis", false);
      const revoke = await scene.admin("POST", `/v1/keys/${doomed.id}/revoke`, {});
      expect(revoke.json).toMatchObject({ status: "revoked", propagated: false });
      await sleep(REVOCATION_BOUND_MS);
      expect(await volley(urls(scene), 10, { key: doomed.key })).toEqual({ key_revoked: 10 });

      const failedBefore = await failedCalls(scene.gateway);
      expect(await volley([scene.url], 40, { key: metered.key })).toEqual(
        local ? { 200: 30, quota_exceeded: 10 } : { store_unavailable: 40 },
      );
      const { key: newKey } = await scene.makeKey();
      const unknown = generateKey("tg", "live");
      expect(outcome(await scene.call("/", { key: newKey }))).toBe(
        local ? 200 : "store_unavailable",
      );
      expect(outcome(await scene.call("/", { key: unknown }))).toBe("key_invalid");
      // None of these requests tried Redis, so none waited for it.
      expect(await failedCalls(scene.gateway)).toBe(failedBefore);
      expect(await readiness()).toBe(local ? 200 : 503);
      await expect.poll(() => recorded(scene, metered.tenant)).toBe(local ? 50 : 20);

      await revive();
      await load.progress();
      expect(Object.keys(await load.stop())).toEqual(
        local ? ["200"] : ["200", "store_unavailable"],
      );
      expect(await readiness()).toBe(200);
      expect(await volley(urls(scene), 10, { key: doomed.key })).toEqual({ key_revoked: 10 });
      expect(await volley(urls(scene), 40, { key: metered.key })).toEqual(
        local ? { quota_exceeded: 40 } : { 200: 30, quota_exceeded: 10 },
      );
      await expectExactUsage(scene, load.tenant, metered.tenant);
      expectCleanLogs(scene, [metered.key, doomed.key, load.key, newKey, unknown]);
    });

    test("a request that needs both the key cache and the script waits once", async () => {
      const { key } = await scene.makeKey({ limits: [quota(5)] });
      // A gateway without traffic has no other call to make.
      const idle = await scene.addGateway();
      redis.pause();
      expect(outcome(await send(idle.urls.gateway, { key }))).toBe(
        local ? 200 : "store_unavailable",
      );
      expect(await failedCalls(idle)).toBe(1);
    });
  },
);
