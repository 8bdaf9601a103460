import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { send } from "../harness/client.ts";
import { freePort } from "../harness/ports.ts";
import { runProcess, startProcess } from "../harness/process.ts";
import { MODES, outcome, suiteScene } from "../harness/scene.ts";
import { addServices, projectWithSdk, ROOT } from "./installed.ts";

const FRAMEWORKS = ["hono", "express", "fastify"];
const ports = {};
const scene = suiteScene(async () => {
  for (const name of FRAMEWORKS) ports[name] = await freePort();
  const routes = FRAMEWORKS.flatMap((name) => {
    const route = { host: `${name}.test`, upstream: name };
    return [
      { ...route, name },
      { ...route, name: `${name}-open`, path: "/open", auth: "none" },
      { ...route, name: `${name}-as`, path: "/renamed", identityHeaders: { token: "X-Caller" } },
    ];
  });
  const upstreams = Object.fromEntries(FRAMEWORKS.map((name) => [name, { url: direct(name) }]));
  return { mode: MODES.at(-1), config: { upstreams, routes: [{ name: "app" }, ...routes] } };
});
const direct = (name) => `http://127.0.0.1:${ports[name]}`;
const jwksUrl = () => `${scene.url}/_tollgate/jwks.json`;

/** The token that the gateway gives the upstream `app`. */
const tokenForApp = async (key) =>
  (await scene.call("/", { key })).json.headers["x-identity-token"];

async function accessToken({ id, key }) {
  const { json } = await scene.call("/_tollgate/token", {
    method: "POST",
    headers: { "content-type": "application/x-www-form-urlencoded" },
    body: `grant_type=client_credentials&client_id=${id}&client_secret=${key}`,
  });
  expect(json.access_token).toMatch(/^eyJ/);
  return json.access_token;
}

let project;
let alone;
let services;
beforeAll(async () => {
  project = await projectWithSdk();
  const imports = ["", "/admin", ...FRAMEWORKS.map((name) => `/${name}`)].map(
    (path) => `...Object.keys(await import("@tollgate/sdk${path}"))`,
  );
  const script = `console.log(JSON.stringify([${imports}]))`;
  const node = [process.execPath, ["--input-type=module", "-e", script], { cwd: project }] as const;
  alone = {
    packages: readdirSync(join(project, "node_modules")).filter((name) => name[0] !== "."),
    exports: JSON.parse(await runProcess(...node)),
  };

  addServices(project);
  const flags = "--strict --skipLibCheck --module nodenext --target es2023 --types node";
  const files = ["main.ts", "back-office.ts"];
  await runProcess(`${ROOT}node_modules/.bin/tsc`, [...flags.split(" "), ...files], {
    cwd: project,
  });
  const dead = `http://127.0.0.1:${await freePort()}/`;
  const args = ["main.js", jwksUrl(), dead, ...Object.values(ports).map(String)];
  services = startProcess(process.execPath, args, { cwd: project });
  await services.waitForOutput(/listening/);
}, 300_000);
afterAll(() => services?.stop());

test("the tarball loads under plain npm, with no gateway and no framework", () => {
  expect(alone.packages).toEqual(["@tollgate", "jose", "lru-cache"]);
  expect(alone.exports).toEqual(
    expect.arrayContaining(["createVerifier", "createAdminClient", "identify"]),
  );
});

describe.each(FRAMEWORKS)("a service in %s", (name) => {
  const call = (path, { headers = {}, ...more } = {}) =>
    scene.call(path, { ...more, headers: { host: `${name}.test`, ...headers } });
  const post = { method: "POST", json: { n: 1 } };

  test("gets the typed identity", async () => {
    const key = { subject: "Zoë 100%", scopes: ["a", "b:*"], metadata: { seats: 3 } };
    const made = await scene.makeKey({ key });
    const { tenant, plan, id } = made;
    expect((await call("/usual/me", { ...post, key: made.key })).json).toEqual({
      identity: { ...key, tenant, plan, key: id, environment: "live" },
      given: tenant,
      body: { n: 1 },
    });
  });

  test("keeps each request's identity across bodies and awaits on shared connections", async () => {
    const callers = await Promise.all([1, 2, 3].map(() => scene.makeKey()));
    const json = { filler: "x".repeat(200_000) };
    await Promise.all(
      [...callers, ...callers].map(async ({ key, tenant }) => {
        for (let turn = 0; turn < 4; turn++) {
          const answer = await call("/usual/me", { method: "POST", key, json });
          expect(answer.json.identity.tenant).toBe(tenant);
          expect((await call("/open")).json).toEqual({ tenant: null });
        }
      }),
    );
  });

  test.runIf(name !== "hono")(
    "keeps it in a parser that listens to the body's events",
    async () => {
      const { key, tenant } = await scene.makeKey();
      const headers = { "content-type": "text/x-raw" };
      const body = "x".repeat(500_000);
      const answer = await call("/usual/events", { method: "POST", key, headers, body });
      expect(answer.json).toEqual({ tenant });
    },
  );

  test("refuses what did not come through the gateway", async () => {
    const made = await scene.makeKey();
    const bypass = async (headers) => {
      const answer = await send(`${direct(name)}/usual/me`, { ...post, headers });
      expect(answer.headers["content-type"]).toMatch(/^application\/problem\+json/);
      return `${answer.status} ${answer.json.code}: ${answer.json.detail}`;
    };
    const token = (value) => bypass({ "x-identity-token": value });
    const plain = { "x-identity-tenant": made.tenant, "x-identity-scopes": "*" };
    expect(await bypass({})).toMatch(/^401 identity_missing/);
    expect(await bypass(plain)).toMatch(/^401 identity_missing/);
    expect(await token(made.key)).toMatch(/^401 identity_invalid/);
    expect(await token(await accessToken(made))).toMatch(/^401 .*another kind/);
    expect(await token(await tokenForApp(made.key))).toMatch(/^401 .*another upstream/);
  });

  test.each([
    [["orders:*"], "scope_missing", 200],
    [["orders:read", "admin"], 200, 200],
    [["*"], 200, 200],
    [["orders", "orders:write"], "scope_missing", "scope_missing"],
  ])("guards by scope for a key with %j", async (scopes, all, any) => {
    const { key } = await scene.makeKey({ key: { scopes } });
    expect(outcome(await call("/usual/all", { key }))).toBe(all);
    expect(outcome(await call("/usual/any", { key }))).toBe(any);
  });

  test("fails closed where a guard has no identify before it", async () => {
    expect((await send(`${direct(name)}/unmounted`)).status).toBe(500);
  });

  test("reads a renamed header", async () => {
    const { key, tenant } = await scene.makeKey();
    expect((await call("/renamed/me", { ...post, key })).json.given).toBe(tenant);
  });

  test("answers 503 when the JWKS cannot be fetched", async () => {
    const answer = await call("/cut/me", { ...post, key: (await scene.makeKey()).key });
    expect([answer.status, answer.json.code]).toEqual([503, "jwks_unavailable"]);
  });
});

const PYTHON = "/usr/bin/python3";
const hasPyJwt = process.env.CI === "true" || existsSync("/usr/lib/python3/dist-packages/jwt");

test.runIf(hasPyJwt)("the Python check in docs/identity.md makes the same decisions", async () => {
  const page = readFileSync(`${ROOT}docs/identity.md`, "utf8");
  const [, example] = /^```python\n(.*?)^```/ms.exec(page);
  const driver = `
import json, sys
for url, audience, token in json.load(sys.stdin):
    try:
        print(Verifier(url, audience).verify(token)["tenant"])
    except Refused as refusal:
        print(refusal.status)
`;
  const made = await scene.makeKey();
  const [token, other] = [await tokenForApp(made.key), await accessToken(made)];
  const cases = [
    [jwksUrl(), "app", token],
    [jwksUrl(), "another", token],
    [jwksUrl(), "tollgate:gateway", other],
    [jwksUrl(), "app", token.replace(/[^.]+$/, other.split(".")[2])],
    [jwksUrl(), "app", "not a token"],
    [jwksUrl(), "app", null],
    [`http://127.0.0.1:${await freePort()}/`, "app", token],
  ];
  const options = { input: JSON.stringify(cases), env: {} };
  const printed = await runProcess(PYTHON, ["-c", example + driver], options);
  expect(printed.trim().split("\n").join()).toBe(`${made.tenant},401,401,401,401,401,503`);
});
