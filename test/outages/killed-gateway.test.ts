import { describe, expect, test } from "vitest";
import { send } from "../harness/client.ts";
import { needs } from "../harness/programs.ts";
import { quota, slots } from "../harness/redis-limiter.ts";
import { outcome, testScene, volley } from "../harness/scene.ts";
import { expectExactUsage, PATIENT } from "./rig.ts";

describe("after kill -9", () => {
  test.runIf(needs("postgres", "redis-server"))(
    "a gateway's slots come back, while those of a living one outlast the lease",
    async () => {
      const held = [];
      const scene = await testScene({
        mode: "production",
        gateways: 2,
        respond: ({ url }, res) => (url === "/hold" ? held.push(res.write("open")) : res.end()),
        config: { redis: PATIENT },
      });
      const { key } = await scene.makeKey({ limits: [slots(3)] });
      const [living, doomed] = scene.gateways;
      const hold = ({ urls }) => void send(`${urls.gateway}/hold`, { key }).catch(() => {});
      const call = async () => outcome(await scene.call("/", { key }));
      for (const gateway of [living, doomed, doomed]) hold(gateway);
      await expect.poll(() => held.length).toBe(3);

      await doomed.kill();
      expect(await call()).toBe("concurrency_limited");
      const used = async () => (await scene.call("/_tollgate/limits", { key })).json.limits[0].used;
      await expect.poll(used, { timeout: 40_000, interval: 250 }).toBe(1);
      for (const gateway of [living, living]) hold(gateway);
      await expect.poll(() => held.length).toBe(5);
      expect(await call()).toBe("concurrency_limited");
      scene.upstream.server.closeAllConnections();
    },
  );

  test("embedded mode keeps revocations, spend and usage", async () => {
    const first = await testScene();
    const metered = await first.makeKey({ limits: [quota(30)] });
    const [prepaid, revoked] = [await first.makeKey(), await first.makeKey()];
    await first.admin("POST", `/v1/tenants/${prepaid.tenant}/credits`, { amount: 25 });
    for (const { key } of [metered, prepaid, revoked]) {
      expect(await volley([first.url], 20, { key })).toEqual({ 200: 20 });
    }
    await expectExactUsage(first, metered.tenant, prepaid.tenant);
    await first.admin("POST", `/v1/keys/${revoked.id}/revoke`, {});
    await first.gateway.kill();

    const second = await testScene({ dataDir: first.dataDir });
    const usage = await second.admin("GET", `/v1/usage?tenant=${metered.tenant}`);
    expect(usage.json.totals.requests).toBe(20);
    const rush = ({ key }) => volley([second.url], 20, { key });
    expect(await rush(revoked)).toEqual({ key_revoked: 20 });
    expect(await rush(metered)).toEqual({ 200: 10, quota_exceeded: 10 });
    expect(await rush(prepaid)).toEqual({ 200: 5, credits_exhausted: 15 });
  }, 120_000);
});
