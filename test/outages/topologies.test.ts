import { describe, expect, onTestFinished, test } from "vitest";
import { startPgBouncer } from "../harness/pgbouncer.ts";
import { createDatabase } from "../harness/postgres.ts";
import { needs } from "../harness/programs.ts";
import { startCluster, startSentinel } from "../harness/redis.ts";
import { type Scene, testScene, volley } from "../harness/scene.ts";
import { loseRedis, PATIENT, running, untilStore, urls } from "./rig.ts";

const SECURED = { acl: true, tls: true, keyPrefix: "acme:" };

async function deploy(redis: { url: string; stop(): Promise<void> }) {
  onTestFinished(() => redis.stop());
  const database = await createDatabase();
  onTestFinished(() => database.drop());
  const bouncer = await startPgBouncer(database.url);
  onTestFinished(() => bouncer.stop());
  return testScene({
    mode: "production",
    gateways: 2,
    databaseUrl: bouncer.url,
    redisUrl: redis.url,
    config: { redis: { ...PATIENT, keyPrefix: SECURED.keyPrefix } },
  });
}

async function expectImmediateRevocation(scene: Scene, tenant = {}) {
  const { id, key } = await scene.makeKey({ tenant });
  expect(await volley(urls(scene), 4, { key })).toEqual({ 200: 4 });
  // The admin process may find the new master a moment after the gateways.
  const revoke = async () => (await scene.admin("POST", `/v1/keys/${id}/revoke`, {})).json;
  await expect.poll(revoke).toMatchObject({ propagated: true });
  expect(await volley(urls(scene), 10, { key })).toEqual({ key_revoked: 10 });
}

describe.runIf(needs("postgres", "pgbouncer", "redis-server"))(
  "behind PgBouncer, with an ACL user, TLS and a key prefix",
  { timeout: 120_000 },
  () => {
    test.runIf(needs("redis-sentinel"))("a Sentinel failover forgets nothing", async () => {
      const redis = await startSentinel(SECURED);
      const scene = await deploy(redis);
      const expectNothingForgotten = await loseRedis(scene, {
        async lose() {
          await redis.kill();
          await untilStore(running(scene), "redis", false);
          await redis.failover();
        },
      });
      await expectNothingForgotten();
      await expectImmediateRevocation(scene);
    });

    test("a Cluster failover forgets nothing", async () => {
      const redis = await startCluster(SECURED);
      const scene = await deploy(redis);
      let made = 0;
      /** A tenant of the shard that fails over. */
      async function tenant() {
        const shard = await redis.nodeFor("{doomed}");
        for (;;) {
          const id = `tenant-${made++}`;
          if ((await redis.nodeFor(`{${id}}`)) === shard) return { id };
        }
      }
      const expectNothingForgotten = await loseRedis(scene, {
        tenant,
        async lose() {
          await redis.failover("{doomed}");
          for (const gateway of scene.gateways) await gateway.waitForOutput(/Redis is back/);
        },
      });
      await expectNothingForgotten();
      await expectImmediateRevocation(scene, await tenant());
    });
  },
);
