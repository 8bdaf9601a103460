import { generateKey } from "@tollgate/shared/keys/format";
import { describe, expect, test } from "vitest";
import { MODES, outcome, suiteScene, volley } from "../harness/scene.ts";

const routes = [
  { name: "all" },
  { name: "open", path: "/open", auth: "none" },
  { name: "write", path: "/write", scopes: ["orders:write", "audit"] },
  { name: "either", path: "/either", anyScopes: ["a", "b"] },
  { name: "live", path: "/live", environment: "live" },
  { name: "loose", path: "/loose", keyHeader: "ApiKey", keyQuery: "api_key", basicAuth: true },
];

describe.each(MODES)("keys in %s mode", (mode) => {
  const scene = suiteScene({ mode, config: { routes } });
  const result = async (path, key) => outcome(await scene.call(path, { key }));
  const postgresLookups = () =>
    scene.gateway.metric("tollgate_key_lookups_total", { tier: "postgres" });

  test("a key works in each transport, and never reaches the upstream", async () => {
    const { key } = await scene.makeKey();
    for (const headers of [
      { "X-API-Key": key },
      { Authorization: `Bearer ${key}` },
      { authorization: `apikey  ${key}` },
    ]) {
      const answer = await scene.call("/", { headers });
      expect(answer.status).toBe(200);
      expect(answer.text).not.toContain(key);
    }
  });

  test("X-API-Key decides, and Authorization goes on untouched", async () => {
    const { key } = await scene.makeKey();
    const theirs = await scene.call("/", { key, headers: { Authorization: "Bearer theirs" } });
    expect(theirs.json.headers.authorization).toBe("Bearer theirs");
    const wrong = await scene.call("/", { key: "no", headers: { Authorization: `Bearer ${key}` } });
    expect(outcome(wrong)).toBe("key_invalid");
  });

  test("a request without a key gets a problem document and a challenge", async () => {
    const answer = await scene.call("/");
    expect(answer.headers["content-type"]).toBe("application/problem+json");
    expect(answer.headers["www-authenticate"]).toBe('Bearer realm="tollgate"');
    expect(answer.json).toMatchObject({
      status: 401,
      code: "credentials_missing",
      requestId: answer.headers["x-request-id"],
      detail: expect.stringContaining("X-API-Key"),
    });
    expect((await scene.call("/open")).status).toBe(200);
  });

  test("a credential sent twice is refused", async () => {
    const { key } = await scene.makeKey();
    const twice = { Authorization: [`Bearer ${key}`, "Bearer other"] };
    expect(outcome(await scene.call("/", { headers: twice }))).toBe("request_invalid");
    const answer = await scene.call("/", { key, headers: { "x-api-key": key } });
    expect(outcome(answer)).toBe("request_invalid");
  });

  test("a bad checksum or a foreign shape costs no lookup, and an unknown key costs one", async () => {
    const unknown = generateKey("tg", "live");
    const before = await postgresLookups();
    const mistyped = unknown.slice(0, -1) + (unknown.endsWith("a") ? "b" : "a");
    for (const key of [mistyped, "sk_1234", "x".repeat(4000), "eyJ.x.y"]) {
      expect((await scene.call("/", { key })).status).toBe(401);
    }
    expect(await postgresLookups()).toBe(before);
    expect(await volley([scene.url], 50, { key: unknown })).toEqual({ key_invalid: 50 });
    expect(await postgresLookups()).toBe(before + 1);
  });

  test("many requests with one new key share one lookup", async () => {
    const { key } = await scene.makeKey();
    const before = await postgresLookups();
    expect(await volley([scene.url], 50, { key })).toEqual({ 200: 50 });
    expect(await postgresLookups()).toBe(before + 1);
  });

  test("a cached key stops at its expiry", async () => {
    const expiresAt = new Date(Date.now() + 3000);
    const { key } = await scene.makeKey({ key: { expiresAt } });
    expect(await result("/", key)).toBe(200);
    await expect.poll(() => Date.now() >= expiresAt.getTime()).toBe(true);
    expect(await result("/", key)).toBe("key_expired");
  });

  test.each([
    [["orders:write", "audit"], 200, "scope_missing"],
    [["orders:*", "audit", "b"], 200, 200],
    [["*"], 200, 200],
    [["orders:write"], "scope_missing", "scope_missing"],
    [["orders", "orders*", "order:*", "audit", "a"], "scope_missing", 200],
  ])("scopes %j give %s for all-of and %s for one-of", async (scopes, all, one) => {
    const { key } = await scene.makeKey({ key: { scopes } });
    expect([await result("/write", key), await result("/either", key)]).toEqual([all, one]);
  });

  test("each admin change holds from the very next request, both ways", async () => {
    const { id, key, tenant } = await scene.makeKey({ key: { scopes: ["a"] } });
    expect(await result("/either", key)).toBe(200);
    for (const [method, path, body, expected] of [
      ["PATCH", `/v1/keys/${id}`, { scopes: [] }, "scope_missing"],
      ["PATCH", `/v1/keys/${id}`, { scopes: ["b"] }, 200],
      ["PATCH", `/v1/keys/${id}`, { status: "disabled" }, "key_disabled"],
      ["PATCH", `/v1/keys/${id}`, { status: "active" }, 200],
      ["PATCH", `/v1/tenants/${tenant}`, { status: "suspended" }, "tenant_suspended"],
      ["PATCH", `/v1/tenants/${tenant}`, { status: "active" }, 200],
      ["POST", `/v1/keys/${id}/revoke`, {}, "key_revoked"],
    ]) {
      expect((await scene.admin(method, path, body)).status).toBe(200);
      expect(await result("/either", key)).toBe(expected);
    }
  });

  test("a deleted key, and the key of a deleted tenant, stop at once", async () => {
    const [first, second] = [await scene.makeKey(), await scene.makeKey()];
    expect([await result("/", first.key), await result("/", second.key)]).toEqual([200, 200]);
    await scene.admin("DELETE", `/v1/keys/${first.id}`);
    await scene.admin("DELETE", `/v1/tenants/${second.tenant}`);
    await scene.admin("POST", "/v1/tenants", { id: second.tenant, plan: second.plan });
    expect(await result("/", first.key)).toBe("key_invalid");
    expect(await result("/", second.key)).toBe("key_invalid");
  });

  test("a key keeps working while its tenant is written to without pause", async () => {
    const { key, tenant } = await scene.makeKey();
    let writing = true;
    const writers = [1, 2, 3].map(async () => {
      for (let n = 0; writing && n < 500; n++) {
        await scene.admin("PATCH", `/v1/tenants/${tenant}`, { name: `n${n}` });
      }
    });
    const outcomes = await volley([scene.url], 200, { key }, 4);
    writing = false;
    await Promise.all(writers);
    expect(outcomes).toEqual({ 200: 200 });
  });

  test("a route can require live keys", async () => {
    const { key } = await scene.makeKey({ key: { environment: "test" } });
    expect([await result("/", key), await result("/live", key)]).toEqual([
      200,
      "environment_mismatch",
    ]);
  });

  test("a key in the query or in Basic works only where allowed, and is removed", async () => {
    const { key } = await scene.makeKey();
    const basic = (pair) => ({ Authorization: `Basic ${Buffer.from(pair).toString("base64")}` });
    expect(outcome(await scene.call(`/?api_key=${key}`))).toBe("credentials_missing");
    expect(outcome(await scene.call("/", { headers: basic(`${key}:`) }))).toBe(
      "credentials_missing",
    );

    expect((await scene.call(`/loose?a=%2f&api%5Fkey=${key}&&b`)).json.url).toBe("/loose?a=%2f&&b");
    expect((await scene.call(`/loose?api_key=${key}`)).json.url).toBe("/loose");
    expect((await scene.call("/loose?api_key=other", { key })).json.url).toBe("/loose");
    for (const pair of [`${key}:`, `user:${key}`]) {
      const answer = await scene.call("/loose", { headers: basic(pair) });
      expect(answer.status).toBe(200);
      expect(answer.json.headers.authorization).toBeUndefined();
    }
  });

  test("a route can name another header for the key, which is removed", async () => {
    const { key } = await scene.makeKey();
    expect(outcome(await scene.call("/", { headers: { apikey: key } }))).toBe(
      "credentials_missing",
    );
    const answer = await scene.call("/loose", { headers: { apikey: key } });
    expect([answer.status, answer.text.includes(key)]).toEqual([200, false]);
  });

  test("the log has one line per request, with ids and no key", async () => {
    const { id, key, tenant } = await scene.makeKey();
    const answer = await scene.call(`/loose/${key}?api_key=${key}`);
    const lines = () =>
      scene.gateway.logs().filter((line) => line.requestId === answer.headers["x-request-id"]);
    await expect.poll(lines).toMatchObject([{ tenant, key: id, route: "loose", status: 200 }]);
    expect(scene.gateway.output()).not.toContain(key.slice(8));
  });

  test("metrics count by route, status and code, with no label from a client", async () => {
    const count = () =>
      scene.gateway.metric("tollgate_requests_total", {
        route: "write",
        status: 401,
        code: "credentials_missing",
      });
    const before = await count();
    await scene.call("/write/marker", { method: "PURGE", headers: { Host: "marker.test" } });
    await expect.poll(count).toBe(before + 1);
    expect(JSON.stringify(await scene.gateway.metrics())).not.toMatch(/marker|PURGE/);
    for (const name of ["request", "upstream", "limiter"]) {
      expect(await scene.gateway.metric(`tollgate_${name}_duration_seconds_count`)).toBeGreaterThan(
        0,
      );
    }
  });
});
