import { describe, expect, test } from "vitest";
import { send } from "../harness/client.ts";
import { needs } from "../harness/programs.ts";
import { bucket, quota, sliding, slots } from "../harness/redis-limiter.ts";
import { outcome, suiteScene, volley } from "../harness/scene.ts";

describe.runIf(needs("postgres", "redis-server"))("three gateways on one Redis", () => {
  const held = [];
  const scene = suiteScene({
    mode: "production",
    gateways: 3,
    respond: ({ url }, res) => (url === "/hold" ? held.push(res) : res.end()),
    config: {
      log: { access: false },
      // The test's own load can starve Redis of a core, and an outage is not what is tested here.
      redis: { timeout: "5s" },
      server: { headersTimeout: "1m" },
    },
  });
  const urls = (path = "/") => scene.gateways.map((gateway) => gateway.urls.gateway + path);

  async function expectUsage(tenant, refused) {
    const counted = scene.upstream.requests.filter(
      ({ headers }) => headers["x-identity-tenant"] === tenant,
    ).length;
    await expect
      .poll(async () => (await scene.admin("GET", `/v1/usage?tenant=${tenant}`)).json.totals)
      .toMatchObject({ requests: counted, cost: counted, refused });
  }

  test("2,000 concurrent requests to two of them get exactly a bucket of 500", async () => {
    const { key } = await scene.makeKey({ limits: [bucket(1, "1d", { burst: 500 })] });
    const outcomes = await volley(urls().slice(0, 2), 2000, { key });
    expect(outcomes).toEqual({ 200: 500, rate_limited: 1500 });
  });

  test("once a revoke has returned, none admits another request", async () => {
    for (let round = 0; round < 10; round++) {
      const { id, key } = await scene.makeKey();
      expect(await volley(urls(), 6, { key })).toEqual({ 200: 6 });
      const revoked = await scene.admin("POST", `/v1/keys/${id}/revoke`, {});
      expect(revoked.json.propagated).toBe(true);
      expect(await volley(urls(), 30, { key })).toEqual({ key_revoked: 30 });
    }
  });

  test("a key that one has read, another finds in Redis", async () => {
    const { key } = await scene.makeKey();
    const [first, second] = scene.gateways;
    const hits = (tier) => second.metric("tollgate_key_lookups_total", { tier, result: "hit" });
    const before = { redis: await hits("redis"), postgres: await hits("postgres") };
    for (const { urls } of [first, second]) {
      expect(outcome(await send(urls.gateway, { key }))).toBe(200);
    }
    expect([await hits("redis"), await hits("postgres")]).toEqual([
      before.redis + 1,
      before.postgres,
    ]);
    const names = await scene.redis.command("KEYS", "*");
    expect(names.join()).not.toContain(key);
  });

  test.each([
    ["bucket", [bucket(1, "1d", { burst: 700 })], "rate_limited"],
    ["window", [sliding(700, "1h")], "rate_limited"],
    ["quota", [quota(700)], "quota_exceeded"],
    ["credits", [], "credits_exhausted"],
  ])(
    "10,000 concurrent requests get exactly the %s, and usage agrees",
    async (type, limits, code) => {
      const { key, tenant } = await scene.makeKey({ limits });
      if (type === "credits") {
        await scene.admin("POST", `/v1/tenants/${tenant}/credits`, { amount: 700 });
      }
      expect(await volley(urls(), 10_000, { key }, 1000)).toEqual({ 200: 700, [code]: 9300 });
      await expectUsage(tenant, 9300);
    },
  );

  test("10,000 concurrent requests get exactly the concurrency limit, and usage agrees", async () => {
    const { key, tenant } = await scene.makeKey({ limits: [slots(100)] });
    const outcomes = volley(urls("/hold"), 10_000, { key }, 1000);
    const refused = async () =>
      (await scene.admin("GET", `/v1/usage?tenant=${tenant}`)).json.totals.refused + held.length;
    await expect.poll(refused, { timeout: 50_000, interval: 250 }).toBe(10_000);
    for (const res of held) res.end();
    expect(await outcomes).toEqual({ 200: 100, concurrency_limited: 9900 });
    await expectUsage(tenant, 9900);
  });

  test("a gateway that gets SIGTERM writes its usage before it exits", async () => {
    const { key, tenant } = await scene.makeKey();
    const leaving = await scene.addGateway();
    expect(await volley([leaving.urls.gateway], 20, { key })).toEqual({ 200: 20 });
    await leaving.stop();
    const { totals } = (await scene.admin("GET", `/v1/usage?tenant=${tenant}`)).json;
    expect(totals.requests).toBe(20);
  });
});
