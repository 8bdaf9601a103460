import { afterAll, beforeAll, expect, test } from "vitest";
import { send } from "../harness/client.ts";
import { freePort } from "../harness/ports.ts";
import { spawnTollgate, startTollgate } from "../harness/tollgate.ts";
import { startUpstream } from "../harness/upstream.ts";
import { browser, newEmail } from "./rig.ts";

let upstream;
let tollgate;
let portalUrl;

beforeAll(async () => {
  upstream = await startUpstream();
  const port = await freePort();
  portalUrl = `http://127.0.0.1:${port}`;
  const routes = [
    { name: "keys", path: "/keys", methods: ["GET"], cost: 2 },
    { name: "people", path: "/people", auth: "jwt", scopes: ["orders:read"] },
    { name: "scoped", path: "/scoped", scopes: ["orders:write"], environment: "live" },
    {
      name: "open",
      path: "/open",
      auth: "none",
      requestHeaders: { set: { "X-Upstream-Key": "hunter2" } },
    },
  ];
  tollgate = await startTollgate({
    config: {
      listen: { portal: port },
      trustedProxies: ["127.0.0.1"],
      accounts: { memberTokens: { audience: "members" } },
      jwt: { issuers: [{ issuer: portalUrl, audience: "members" }] },
      upstreams: { echo: { url: upstream.url } },
      routes: routes.map((route) => ({ ...route, upstream: "echo" })),
    },
  });
});
afterAll(() => Promise.all([tollgate?.stop(), upstream?.stop()]));

async function printedLink(...args: string[]) {
  const child = spawnTollgate(args, {
    env: { ...tollgate.env, TOLLGATE_ADMIN_URL: tollgate.adminUrl },
  });
  expect((await child.exited).code, child.output()).toBe(0);
  return child.stdout().split("\n")[0];
}

test("the first run prints a link that makes an operator, whom a command can recover", async () => {
  const { adminProcess } = tollgate;
  const [link] = await adminProcess.waitFor(() => /http\S+\/link#\S+/.exec(adminProcess.stdout()));
  const [person, email] = [browser(tollgate.adminUrl), newEmail()];
  await person.accept(link, { email });
  expect(await person.session()).toMatchObject({
    user: { role: "admin" },
    gatewayUrl: tollgate.url,
    portalUrl,
  });
  await person.accept(await printedLink("operators", "recover", email), {
    password: "a new long password",
  });
  expect((await person.signIn(email, "a new long password")).status).toBe(200);
});

test("a member's JWT opens jwt routes with the plan's scopes, and nothing else", async () => {
  const { tenant, plan } = await tollgate.makeKey();
  await tollgate.admin("PATCH", `/v1/plans/${plan}`, { keyCaps: { scopes: ["orders:read"] } });
  const member = browser(portalUrl);
  await member.accept(await printedLink("members", "invite", newEmail(), "--tenant", tenant));
  const headers = { authorization: `Bearer ${(await member.ok("POST", "/auth/token")).token}` };
  expect((await send(`${tollgate.url}/people`, { headers })).json.headers).toMatchObject({
    "x-identity-tenant": tenant,
    "x-identity-subject": (await member.session()).user.id,
    "x-identity-scopes": "orders:read",
  });
  for (const url of [
    `${tollgate.url}/keys`,
    `${portalUrl}/v1/keys`,
    `${tollgate.adminUrl}/v1/keys`,
  ]) {
    expect((await send(url, { headers })).status).toBe(401);
  }
});

const explain = async (question) => (await tollgate.admin("POST", "/v1/explain", question)).json;

/** Asks why, then sends the request, and gives the code that both must agree on. */
async function both(key, path = "/keys", address = "203.0.113.1", method = "GET") {
  const { allowed, refusal } = await explain({ key, path, method, address });
  const answer = await send(tollgate.url + path, {
    method,
    key,
    headers: { "x-forwarded-for": address },
  });
  expect([allowed, refusal?.status ?? 200, refusal?.code]).toEqual([
    answer.status === 200,
    answer.status,
    answer.json.code,
  ]);
  return refusal?.code;
}

test("an explanation names the refusal that the gateway gives", async () => {
  const { id, key, tenant } = await tollgate.makeKey({ key: { allowedIps: ["203.0.113.0/24"] } });
  expect(await both(key, "/keys?a=1")).toBeUndefined();
  expect(await both("unknown", "/open")).toBeUndefined();
  expect(await both("unknown")).toBe("key_invalid");
  expect(await both(key, "/nowhere")).toBe("route_not_found");
  expect(await both(key, "/keys/../open")).toBe("path_ambiguous");
  expect(await both(key, "/keys", undefined, "POST")).toBe("method_not_allowed");
  expect(await both(key, "/people")).toBe("token_invalid");
  expect(await both(key, "/scoped")).toBe("scope_missing");
  expect(await both(key, "/keys", "198.51.100.1")).toBe("ip_not_allowed");
  await tollgate.admin("POST", `/v1/tenants/${tenant}/credits`, { amount: 1 });
  expect(await both(key)).toBe("credits_exhausted");
  await tollgate.admin("PATCH", `/v1/tenants/${tenant}`, { status: "suspended" });
  expect(await both(key)).toBe("tenant_suspended");
  await tollgate.admin("POST", `/v1/keys/${id}/rotate`, { graceSeconds: 0 });
  expect(await both(key)).toBe("key_expired");

  await tollgate.admin("POST", "/v1/blocks", { range: "192.0.2.0/24" });
  const { refusal, checks } = await explain({ key: id, route: "scoped", address: "192.0.2.1" });
  expect(refusal.code).toBe("ip_blocked");
  expect(checks.filter(({ result }) => result === "failed").map(({ name }) => name)).toEqual([
    "block",
    "tenant",
    "address",
    "scopes",
  ]);
});

test("explaining charges nothing, and a shadow limit refuses nothing", async () => {
  const window = { type: "window", per: "1h" };
  const limits = [
    { ...window, name: "real", limit: 3 },
    { ...window, name: "trial", limit: 1, shadow: true },
  ];
  const { key } = await tollgate.makeKey({ limits });
  expect([await both(key), await both(key)]).toEqual([undefined, "rate_limited"]);
  expect((await explain({ key, route: "keys" })).checks.slice(-2)).toMatchObject([
    { name: "limit:real", result: "failed", detail: "1 of 3 left, and this route costs 2." },
    { name: "limit:trial", result: "passed", detail: expect.stringContaining("shadow") },
  ]);
});

test("the list of routes leaves out their header rules", async () => {
  const { json, text } = await tollgate.admin("GET", "/v1/routes");
  expect(json.data.at(-1)).toMatchObject({ name: "open", auth: [] });
  expect(text).not.toContain("hunter2");
});
