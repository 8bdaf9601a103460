import { expect, onTestFinished, test } from "vitest";
import { openAdmin } from "../../../test/harness/admin.ts";
import { startPostgres } from "../../../test/harness/postgres.ts";
import { needs } from "../../../test/harness/programs.ts";
import { startRedis } from "../../../test/harness/redis.ts";

test.runIf(needs("postgres", "redis-server"))(
  "a revoke says when Redis missed it, and a lost database is a 503 until it returns",
  async () => {
    const [postgres, redis] = await Promise.all([startPostgres(), startRedis()]);
    const admin = await openAdmin({ url: postgres.url, redisUrl: redis.url });
    onTestFinished(async () => {
      await admin.stop();
      await Promise.all([postgres.stop(), redis.stop()]);
    });
    const tenant = await admin.tenant();
    const { id } = await admin.key(tenant);
    const revoke = () => admin.ok("POST", `/v1/keys/${id}/revoke`);

    await redis.kill();
    expect(await revoke()).toMatchObject({ status: "revoked", propagated: false });
    expect((await admin.send("GET", `/v1/tenants/${tenant}/limits`)).status).toBe(503);
    await redis.start();
    await expect.poll(revoke).toMatchObject({ propagated: true });

    await postgres.kill();
    for (const method of ["GET", "DELETE"]) {
      const { json } = await admin.send(method, `/v1/keys/${id}`);
      expect(json).toMatchObject({ status: 503, code: "store_unavailable" });
    }
    await postgres.start();
    await expect.poll(() => admin.send("GET", `/v1/keys/${id}`)).toMatchObject({ status: 200 });
  },
);
