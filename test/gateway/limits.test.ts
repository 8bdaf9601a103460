import { describe, expect, test } from "vitest";
import { freePort } from "../harness/ports.ts";
import { bucket, quota, slots } from "../harness/redis-limiter.ts";
import { MODES, outcome, suiteScene, volley } from "../harness/scene.ts";

describe.each(MODES)("limits and usage in %s mode", (mode) => {
  const held = [];
  const scene = suiteScene(async () => ({
    mode,
    respond({ url, headers }, res) {
      if (url === "/hold") return held.push(res);
      if (headers["x-cost"]) res.setHeader("Tollgate-Cost", headers["x-cost"]);
      res.statusCode = Number(headers["x-status"] ?? 200);
      res.write("hello");
      if (headers["x-late-cost"]) res.addTrailers({ "Tollgate-Cost": headers["x-late-cost"] });
      res.end();
    },
    config: {
      trustedProxies: ["127.0.0.1"],
      upstreams: { dead: { url: `http://127.0.0.1:${await freePort()}` } },
      routes: [
        { name: "all" },
        { name: "dear", path: "/dear", cost: 5 },
        { name: "dead", path: "/dead", upstream: "dead" },
        { name: "open", path: "/open", auth: "none", limits: [bucket(2, "1h")] },
      ],
    },
  }));
  const state = async (key) => (await scene.call("/_tollgate/limits", { key })).json;
  const used = async (key) => (await state(key)).limits.map((limit) => limit.used);
  const usage = async (query) => (await scene.admin("GET", `/v1/usage?${query}`)).json.totals;
  const result = async (path, options) => outcome(await scene.call(path, options));

  test("a tenant's keys share its bucket, and responses say what is left", async () => {
    const { key, tenant } = await scene.makeKey({ limits: [bucket(2, "1h")] });
    const other = (await scene.admin("POST", "/v1/keys", { tenant, name: "other" })).json.key;
    expect((await scene.call("/", { key })).headers).toMatchObject({
      "x-ratelimit-limit": "2",
      "x-ratelimit-remaining": "1",
      "ratelimit-policy": '"rate";q=2;w=3600',
    });
    expect(await result("/", { key: other })).toBe(200);
    const refused = await scene.call("/", { key });
    expect([refused.status, outcome(refused)]).toEqual([429, "rate_limited"]);
    expect(Number(refused.headers["retry-after"])).toBeGreaterThan(1700);
  });

  test("a refused request charges no limit, and reading limits is free", async () => {
    const { key, tenant } = await scene.makeKey({ limits: [bucket(3, "1d"), quota(10)] });
    expect(await volley([scene.url], 8, { key })).toEqual({ 200: 3, rate_limited: 5 });
    await state(key);
    expect(await state(key)).toMatchObject({ tenant, limits: [{ remaining: 0 }, { used: 3 }] });
  });

  test("the upstream's cost replaces the route's, and may overdraw once", async () => {
    const { key, tenant } = await scene.makeKey({ limits: [quota(100)] });
    await scene.admin("POST", `/v1/tenants/${tenant}/credits`, { amount: 20 });
    const answer = await scene.call("/dear", { key, headers: { "x-cost": 2 } });
    expect(answer.headers["tollgate-cost"]).toBeUndefined();
    await expect.poll(() => used(key)).toEqual([2]);
    await scene.call("/dear", { key, headers: { "x-late-cost": 30 } });
    await expect.poll(async () => (await state(key)).credits.balance).toBe(-12);
    expect(await result("/", { key })).toBe("credits_exhausted");
    await scene.admin("POST", `/v1/tenants/${tenant}/credits`, { amount: 13 });
    expect(await result("/", { key })).toBe(200);
    await expect.poll(() => usage(`tenant=${tenant}`)).toMatchObject({ requests: 3, cost: 33 });
  });

  test("a bad cost is ignored and counted", async () => {
    const { key } = await scene.makeKey({ limits: [quota(100)] });
    const bad = ["-1", "1.5", "1e3", "lots", "99999999999"];
    for (const cost of bad) await scene.call("/dear", { key, headers: { "x-cost": cost } });
    await expect.poll(() => scene.gateway.metric("tollgate_cost_ignored_total")).toBe(bad.length);
    expect(await used(key)).toEqual([25]);
  });

  test("a request that never reached the upstream gives its quota and credits back", async () => {
    const { key, tenant } = await scene.makeKey({ limits: [quota(1)] });
    await scene.admin("POST", `/v1/tenants/${tenant}/credits`, { amount: 1 });
    expect(await result("/dead", { key })).toBe("upstream_failed");
    expect(await result("/", { key })).toBe(200);
    await expect.poll(() => usage(`tenant=${tenant}`)).toMatchObject({ requests: 2, cost: 1 });
  });

  test("a cost that can never fit invites no retry", async () => {
    const { key } = await scene.makeKey({ limits: [bucket(4, "1s")] });
    const answer = await scene.call("/dear", { key });
    expect([answer.status, answer.headers["retry-after"]]).toEqual([429, undefined]);
  });

  test("a client that leaves frees its concurrency slot", async () => {
    const { key } = await scene.makeKey({ limits: [slots(1)] });
    const leaving = new AbortController();
    const waiting = scene.call("/hold", { key, signal: leaving.signal }).catch(() => "left");
    await expect.poll(() => held.length).toBe(1);
    expect(await result("/", { key })).toBe("concurrency_limited");
    leaving.abort();
    await waiting;
    await expect.poll(() => result("/", { key })).toBe(200);
  });

  test("a plan change keeps what was used, and a reset clears it", async () => {
    const { key, plan, tenant } = await scene.makeKey({ limits: [quota(2)] });
    expect(await volley([scene.url], 3, { key })).toEqual({ 200: 2, quota_exceeded: 1 });
    await scene.admin("PATCH", `/v1/plans/${plan}`, { limits: [quota(5)] });
    await expect.poll(async () => (await state(key)).limits).toMatchObject([{ limit: 5, used: 2 }]);
    await scene.admin("POST", `/v1/tenants/${tenant}/limits/reset`, {});
    expect(await volley([scene.url], 6, { key })).toEqual({ 200: 5, quota_exceeded: 1 });
  });

  test("overrides, a key's own limits and route narrowing all apply", async () => {
    const { key } = await scene.makeKey({
      limits: [quota(1)],
      tenant: { limits: [quota(50)] },
      key: { limits: [bucket(5, "1d", { routes: ["dear"] })] },
    });
    expect(await volley([`${scene.url}/dear`], 2, { key })).toEqual({ 200: 1, rate_limited: 1 });
    expect(await volley([scene.url], 50, { key })).toEqual({ 200: 45, quota_exceeded: 5 });
  });

  test("a shadow limit refuses nothing, and reports what it would have", async () => {
    const { key, tenant } = await scene.makeKey({ limits: [bucket(2, "1d", { shadow: true })] });
    expect(await volley([scene.url], 5, { key })).toEqual({ 200: 5 });
    await expect.poll(() => scene.gateway.metric("tollgate_shadow_refusals_total")).toBe(3);
    await expect.poll(() => usage(`tenant=${tenant}`)).toMatchObject({ shadowed: { rate: 3 } });
  });

  test("an open route limits each address, and IPv6 by its /64", async () => {
    const from = (address) => result("/open", { headers: { "X-Forwarded-For": address } });
    const results = [];
    for (const address of ["2001:db8::1", "2001:db8::2", "2001:db8::3", "2001:db8:0:1::1"]) {
      results.push(await from(address));
    }
    expect(results).toEqual([200, 200, "rate_limited", 200]);
    expect(await from("192.0.2.1")).toBe(200);
  });

  test("usage sums statuses, refusals and bytes across flushes, with the key's last use", async () => {
    const { id, key } = await scene.makeKey({ limits: [quota(3)] });
    const headers = { "X-Forwarded-For": "192.0.2.9" };
    await scene.call("/", { key, method: "POST", body: "123" });
    await expect.poll(() => usage(`key=${id}`)).toMatchObject({ requests: 1 });
    await scene.call("/", { key, headers: { "x-status": 500 } });
    await scene.call("/", { key, headers });
    await scene.call("/", { key });
    await expect
      .poll(() => usage(`key=${id}`))
      .toMatchObject({
        requests: 3,
        refused: 1,
        refusals: { quota_exceeded: 1 },
        statuses: { "2xx": 2, "5xx": 1 },
        bytesIn: 3,
        bytesOut: 15,
      });
    const record = (await scene.admin("GET", `/v1/keys/${id}`)).json;
    expect(record).toMatchObject({ lastAddress: "192.0.2.9", lastUsedAt: expect.any(String) });
  });
});
