import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { send } from "../harness/client.ts";
import { freePort } from "../harness/ports.ts";
import { startProcess } from "../harness/process.ts";
import { findProgram, needs } from "../harness/programs.ts";
import { bucket, quota } from "../harness/redis-limiter.ts";
import { outcome, suiteScene } from "../harness/scene.ts";
import { scratchDir } from "../harness/scratch.ts";

const scene = suiteScene({
  config: {
    listen: { forwardAuth: 0 },
    trustedProxies: ["127.0.0.1"],
    routes: [
      { name: "all" },
      { name: "open", path: "/open", auth: "none" },
      { name: "write", path: "/docs", methods: ["POST"], scopes: ["write"], cost: 5 },
      { name: "public-site", host: "public.test", auth: "none" },
      { name: "renamed", path: "/renamed", identityHeaders: { tenant: "X-Org" } },
      { name: "page", path: "/page", cors: { origins: "https://app.example" } },
    ],
  },
});
const ask = (path, options) => send(scene.gateway.urls.forwardAuth + path, options);
const about = (method, uri) => ({ "X-Forwarded-Method": method, "X-Forwarded-Uri": uri });
const verify = (json) => ask("/_tollgate/verify", { method: "POST", json });

test("a front proxy gets the gateway's decision, charged the same way", async () => {
  const { key, tenant } = await scene.makeKey({ limits: [quota(6)], key: { scopes: ["write"] } });
  const allowed = await ask("/any/path", { key, headers: about("POST", "/docs?x=1") });
  expect(allowed.status).toBe(200);
  expect(allowed.headers).toMatchObject({
    "x-identity-tenant": tenant,
    "x-ratelimit-remaining": "1",
  });
  expect((await scene.call("/", { key })).status).toBe(200);
  expect(outcome(await ask("/", { key, headers: about("GET", "/") }))).toBe("quota_exceeded");
  await expect
    .poll(async () => (await scene.admin("GET", `/v1/usage?tenant=${tenant}`)).json.totals)
    .toMatchObject({ requests: 2, cost: 6, refused: 1 });
});

test("a call that does not say which request it is about is refused", async () => {
  for (const headers of [{}, about("GET", "open"), about(["GET", "POST"], "/open")]) {
    expect(outcome(await ask("/open", { headers }))).toBe("request_invalid");
  }
  expect(outcome(await ask("/", { headers: about("GET", "/open/../docs") }))).toBe(
    "path_ambiguous",
  );
});

test("Envoy's call is judged by its own method and path, whatever its headers say", async () => {
  const { key } = await scene.makeKey();
  const options = { key, method: "POST", headers: about("GET", "/open") };
  expect(outcome(await ask("/_tollgate/envoy/docs", options))).toBe("scope_missing");
  expect((await ask("/_tollgate/envoy/other", options)).status).toBe(200);
  expect((await ask("/_tollgate/envoy/_tollgate/verify", options)).status).toBe(404);
  const elsewhere = { headers: { "X-Forwarded-Host": "public.test" } };
  expect(outcome(await ask("/_tollgate/envoy/other", elsewhere))).toBe("credentials_missing");
});

test("a yes gives the proxy every name that an identity header has on any route", async () => {
  const { key, tenant } = await scene.makeKey();
  const given = async (path) => (await ask("/", { key, headers: about("GET", path) })).headers;
  expect(await given("/renamed")).toMatchObject({ "x-org": tenant, "x-identity-tenant": "" });
  expect(await given("/open")).toMatchObject({ "x-org": "", "x-identity-tenant": "" });
});

test("the verify call answers 200 with the decision, and charges its cost", async () => {
  const allowedIps = ["192.0.2.0/24"];
  const made = await scene.makeKey({ limits: [quota(5)], key: { scopes: ["a"], allowedIps } });
  const question = { key: made.key, scopes: ["a"], cost: 3, address: "192.0.2.1" };
  expect((await verify(question)).json).toMatchObject({
    valid: true,
    tenant: made.tenant,
    keyId: made.id,
    remaining: 2,
  });
  for (const [change, code] of [
    [{}, "quota_exceeded"],
    [{ scopes: ["b"] }, "scope_missing"],
    [{ address: undefined }, "ip_not_allowed"],
    [{ key: "junk" }, "key_invalid"],
  ]) {
    const answer = await verify({ ...question, ...change });
    expect([answer.status, answer.json.valid, answer.json.code]).toEqual([200, false, code]);
  }
  for (const body of [undefined, [], { key: 1 }, { key: "k", cost: -1 }, { [made.key]: 1 }]) {
    const answer = await verify(body);
    expect([answer.status, answer.text.includes(made.key)]).toEqual([400, false]);
  }
});

test("the verify call is not on the public listener", async () => {
  const answer = await scene.call("/_tollgate/verify", { method: "POST", json: { key: "k" } });
  expect(answer.status).toBe(404);
});

const FRONT_PROXIES = {
  nginx(directory, example) {
    const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
      .map((kind) => `${kind}_temp_path ${directory};`)
      .join("\n");
    const main = `daemon off; master_process off; pid ${directory}/pid; events {}
      http { access_log off; ${temporary}\n${example("nginx.conf")} }`;
    writeFileSync(join(directory, "nginx.conf"), main);
    return ["-e", "stderr", "-c", join(directory, "nginx.conf")];
  },
  caddy(directory, example) {
    writeFileSync(join(directory, "Caddyfile"), `{\nadmin off\n}\n${example("Caddyfile")}`);
    return ["run", "--config", join(directory, "Caddyfile")];
  },
};

for (const [program, prepare] of Object.entries(FRONT_PROXIES)) {
  describe.runIf(needs(program))(`the ${program} example`, () => {
    let child;
    let url;
    beforeAll(async () => {
      const port = await freePort();
      url = `http://127.0.0.1:${port}`;
      const example = (name) =>
        readFileSync(
          new URL(`../../deploy/front-proxy/${name}`, import.meta.url),
          "utf8",
        ).replaceAll(/:(8000|8083|3000)\b/g, (_text, usual) => {
          const real = {
            8000: url,
            8083: scene.gateway.urls.forwardAuth,
            3000: scene.upstream.url,
          };
          return `:${new URL(real[usual]).port}`;
        });
      const HOME = scratchDir(program);
      child = startProcess(findProgram(program), prepare(HOME, example), { env: { HOME } });
      await child.waitFor(() => send(`${url}/open`).catch(() => undefined));
    });
    afterAll(() => child?.stop());

    test("passes the identity and body on, and keeps the key and forgeries back", async () => {
      const { key, tenant } = await scene.makeKey({ key: { scopes: ["write"] } });
      const forged = { "X-Identity-Tenant": "forged", X_Identity_Plan: "forged" };
      const headers = { ...forged, Authorization: `Bearer ${key}` };
      const answer = await send(`${url}/docs?a=%2F`, { method: "POST", headers, body: "text" });
      expect(answer.json).toMatchObject({
        url: "/docs?a=%2F",
        body: "text",
        headers: { "x-identity-tenant": tenant },
      });
      expect(answer.text).not.toMatch(new RegExp(`forged|${key}`));
      expect(answer.headers["x-ratelimit-limit"]).toBeUndefined();
      expect((await send(`${url}/open`, { headers: forged })).text).not.toMatch(/forged|\{http/);

      const both = await send(url, { key, headers: { Authorization: "Bearer theirs" } });
      expect(both.json.headers.authorization).toBe("Bearer theirs");
      expect(both.text).not.toContain(key);
    });

    test("lets no client remove an identity header by naming it in Connection", async () => {
      const { key, tenant } = await scene.makeKey();
      const headers = { Connection: ["close", "x-identity-tenant"] };
      expect((await send(url, { key, headers })).json.headers["x-identity-tenant"]).toBe(tenant);
    });

    test("lets a page read a refusal, and leaves CORS on other answers to the service", async () => {
      const { key } = await scene.makeKey();
      const headers = { Origin: "https://app.example" };
      const allowed = async (key) =>
        (await send(`${url}/page`, { key, headers })).headers["access-control-allow-origin"];
      expect([await allowed(undefined), await allowed(key)]).toEqual([headers.Origin, undefined]);
    });

    test("passes a WebSocket handshake on", async () => {
      const { key } = await scene.makeKey();
      const headers = { Connection: "keep-alive, Upgrade", Upgrade: "websocket" };
      expect((await send(url, { key, headers })).json.headers.upgrade).toBe("websocket");
    });

    test("judges the real request, not the one that a client describes", async () => {
      const { key } = await scene.makeKey();
      const options = { key, method: "POST", headers: about("GET", "/open") };
      expect(outcome(await send(`${url}/docs`, options))).toBe("scope_missing");
    });

    test("gives clients 401 with a challenge, and 429 with Retry-After", async () => {
      const anonymous = await send(url);
      expect([anonymous.status, outcome(anonymous)]).toEqual([401, "credentials_missing"]);
      expect(anonymous.headers["www-authenticate"]).toContain("Bearer");

      const { key } = await scene.makeKey({ limits: [bucket(1, "1h")] });
      expect((await send(url, { key })).headers["x-ratelimit-remaining"]).toBe("0");
      const limited = await send(`${url}/page.html`, { key });
      expect([limited.status, outcome(limited)]).toEqual([429, "rate_limited"]);
      expect(limited.headers["content-type"]).toBe("application/problem+json");
      expect(Number(limited.headers["retry-after"])).toBeGreaterThan(3000);
    });
  });
}
