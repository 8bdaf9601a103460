import { createRemoteJWKSet, decodeProtectedHeader, jwtVerify } from "jose";
import { describe, expect, test } from "vitest";
import { queryPostgres } from "../harness/postgres.ts";
import { MODES, outcome, suiteScene } from "../harness/scene.ts";
import { startUpstream } from "../harness/upstream.ts";

describe.each(MODES)("identity in %s mode", (mode) => {
  let sandbox;
  const scene = suiteScene(async () => {
    sandbox = await startUpstream();
    sandbox.server.unref();
    const identityHeaders = { subject: "X-Consumer-Username" };
    return {
      mode,
      config: {
        upstreams: { sandbox: { url: sandbox.url } },
        routes: [
          { name: "all", testUpstream: "sandbox" },
          { name: "open", path: "/open", auth: "none" },
          { name: "kong", path: "/kong", identityHeaders },
        ],
      },
    };
  });
  const seen = async (path, options) => (await scene.call(path, options)).json.headers;
  const jwks = () => createRemoteJWKSet(new URL(`${scene.url}/_tollgate/jwks.json`));

  test("the upstream gets the caller in headers and in a token that the JWKS verifies", async () => {
    const subject = "Zoë 100% 🙂";
    const made = await scene.makeKey({
      key: { subject, scopes: ["a", "b:*"], metadata: { n: 1 } },
    });
    const headers = await seen("/", { key: made.key });
    expect(headers).toMatchObject({
      "x-identity-tenant": made.tenant,
      "x-identity-subject": "Zo%C3%AB 100%25 %F0%9F%99%82",
      "x-identity-key": made.id,
      "x-identity-scopes": "a b:*",
      "x-identity-plan": made.plan,
      "x-identity-environment": "live",
    });
    const { payload } = await jwtVerify(headers["x-identity-token"], jwks(), {
      issuer: "tollgate",
      audience: "app",
      typ: "tollgate-identity+jwt",
      algorithms: ["ES256"],
    });
    expect(payload).toMatchObject({
      sub: subject,
      tenant: made.tenant,
      key: made.id,
      scope: "a b:*",
      plan: made.plan,
      env: "live",
      meta: { n: 1 },
    });
    expect(payload.exp - payload.iat).toBe(300);
  });

  test("a token is reused until the key changes, and the subject defaults to the key's id", async () => {
    const { id, key } = await scene.makeKey();
    const [first, second] = [await seen("/", { key }), await seen("/kong", { key })];
    expect(first["x-identity-subject"]).toBe(id);
    expect(second["x-identity-token"]).toBe(first["x-identity-token"]);
    await scene.admin("PATCH", `/v1/keys/${id}`, { scopes: ["new"] });
    const { payload } = await jwtVerify((await seen("/", { key }))["x-identity-token"], jwks());
    expect(payload.scope).toBe("new");
  });

  test("a renamed header replaces the usual one, and clients can forge neither", async () => {
    const { id, key, tenant } = await scene.makeKey();
    const headers = { "X-Consumer-Username": "root", "X-Identity-Tenant": "other" };
    const renamed = await seen("/kong", { key, headers });
    expect(renamed).toMatchObject({ "x-consumer-username": id, "x-identity-tenant": tenant });
    expect(renamed["x-identity-subject"]).toBeUndefined();
    expect(Object.keys(await seen("/open", { headers })).join()).not.toMatch(/identity|consumer/);
  });

  test("no upstream sees a console or portal session", async () => {
    const ours = "tollgate-console.session_token=1; __Host-tollgate-portal.session_token=2";
    const sent = async (cookie) => (await seen("/open", { headers: { cookie } })).cookie;
    expect(await sent(`${ours}; a=1;b=tollgate-console.x`)).toBe("a=1;b=tollgate-console.x");
    expect(await sent(ours)).toBeUndefined();
  });

  test("test keys go to the test upstream, with a token for that audience", async () => {
    const { key } = await scene.makeKey({ key: { environment: "test" } });
    const token = (await seen("/sandboxed", { key }))["x-identity-token"];
    expect(sandbox.requests.at(-1).url).toBe("/sandboxed");
    expect((await jwtVerify(token, jwks())).payload).toMatchObject({ aud: "sandbox", env: "test" });
  });

  test("an identity token is not a credential", async () => {
    const token = (await seen("/", await scene.makeKey().then(({ key }) => ({ key }))))[
      "x-identity-token"
    ];
    for (const headers of [{ Authorization: `Bearer ${token}` }, { "X-API-Key": token }]) {
      expect(outcome(await scene.call("/", { headers }))).toBe("token_invalid");
    }
  });

  test("the gateway's own paths refuse what they do not serve", async () => {
    expect(outcome(await scene.call("/_tollgate/nothing"))).toBe("route_not_found");
    const answer = await scene.call("/_tollgate/jwks.json", { method: "POST" });
    expect([outcome(answer), answer.headers.allow]).toEqual(["method_not_allowed", "GET, HEAD"]);
    expect((await scene.call("/_tollgate/jwks.json")).headers).toMatchObject({
      "x-content-type-options": "nosniff",
      "x-request-id": expect.any(String),
    });
  });

  test.runIf(mode === "production")(
    "a new signing key is published before it signs, and the old one still verifies",
    async () => {
      const sign = async () =>
        (await seen("/", { key: (await scene.makeKey()).key }))["x-identity-token"];
      const published = async () => (await scene.call("/_tollgate/jwks.json")).json.keys;
      const { id } = (await scene.admin("POST", "/v1/signing-keys/rotate")).json;
      await expect.poll(async () => (await published()).map(({ kid }) => kid)).toContain(id);
      const early = await sign();
      expect(decodeProtectedHeader(early).kid).not.toBe(id);

      await queryPostgres(
        scene.databaseUrl,
        `update signing_keys set activates_at = now() where id = '${id}'`,
      );
      const late = await sign();
      expect(decodeProtectedHeader(late).kid).toBe(id);
      for (const token of [early, late]) await jwtVerify(token, jwks());

      const stored = await queryPostgres(scene.databaseUrl, "select * from signing_keys");
      expect(JSON.stringify([stored, await published()])).not.toContain('"d"');
    },
  );
});
