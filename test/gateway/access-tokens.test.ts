import * as oauth from "openid-client";
import { describe, expect, test } from "vitest";
import { quota } from "../harness/redis-limiter.ts";
import { MODES, outcome, suiteScene } from "../harness/scene.ts";

describe.each(MODES)("client credentials in %s mode", (mode) => {
  const scene = suiteScene({
    mode,
    config: { routes: [{ name: "all" }, { name: "write", path: "/write", scopes: ["doc:write"] }] },
  });
  function client({ id, key }, method = oauth.ClientSecretBasic) {
    const server = { issuer: scene.url, token_endpoint: `${scene.url}/_tollgate/token` };
    const config = new oauth.Configuration(server, id, {}, method(key));
    oauth.allowInsecureRequests(config);
    return config;
  }
  const obtain = async (made, parameters) =>
    (await oauth.clientCredentialsGrant(client(made), parameters)).access_token;
  const use = (token, path = "/") =>
    scene.call(path, { headers: { Authorization: `Bearer ${token}` } });
  const post = (body) => scene.call("/_tollgate/token", { method: "POST", body });

  test.each([
    ["Basic", oauth.ClientSecretBasic],
    ["the form", oauth.ClientSecretPost],
  ])("openid-client obtains a token with its secret in %s, and uses it", async (_name, method) => {
    const made = await scene.makeKey({ key: { scopes: ["doc:*"] } });
    const config = client(made, method);
    const { access_token, ...rest } = await oauth.clientCredentialsGrant(config);
    expect(rest).toEqual({ token_type: "bearer", expires_in: 900, scope: "doc:*" });
    const url = new URL(`${scene.url}/write`);
    const { headers } = await (
      await oauth.fetchProtectedResource(config, access_token, url, "GET")
    ).json();
    expect(headers).toMatchObject({ "x-identity-key": made.id, "x-identity-tenant": made.tenant });
    expect(headers.authorization).toBeUndefined();
  });

  test("a token shares its key's limits, and obtaining one is free", async () => {
    const made = await scene.makeKey({ limits: [quota(2)] });
    const token = await obtain(made);
    expect((await scene.call("/", { key: made.key })).status).toBe(200);
    expect([outcome(await use(token)), outcome(await use(token))]).toEqual([200, "quota_exceeded"]);
  });

  test("a token may narrow scopes, never widen them, and follows the key down", async () => {
    const made = await scene.makeKey({ key: { scopes: ["doc:*"] } });
    expect(outcome(await use(await obtain(made, { scope: "doc:read" }), "/write"))).toBe(
      "scope_missing",
    );
    await expect(obtain(made, { scope: "*" })).rejects.toMatchObject({ error: "invalid_scope" });

    const wide = await obtain(made);
    await scene.admin("PATCH", `/v1/keys/${made.id}`, { scopes: ["doc:read", "admin"] });
    expect((await use(wide)).json.headers["x-identity-scopes"]).toBe("doc:read");
  });

  test("a token dies with its key at once", async () => {
    const made = await scene.makeKey();
    const token = await obtain(made);
    expect(outcome(await use(token))).toBe(200);
    await scene.admin("POST", `/v1/keys/${made.id}/revoke`, {});
    expect(outcome(await use(token))).toBe("key_revoked");
    await expect(obtain(made)).rejects.toMatchObject({ status: 401 });
    await scene.admin("DELETE", `/v1/keys/${made.id}`);
    expect(outcome(await use(token))).toBe("token_invalid");
  });

  test("a token with altered claims is refused", async () => {
    const [mine, theirs] = [
      await obtain(await scene.makeKey()),
      await obtain(await scene.makeKey()),
    ];
    const [header, , signature] = mine.split(".");
    expect(outcome(await use([header, theirs.split(".")[1], signature].join(".")))).toBe(
      "token_invalid",
    );
  });

  test("wrong requests get the errors of RFC 6749", async () => {
    const made = await scene.makeKey();
    const grant = "grant_type=client_credentials";
    for (const [body, status, error] of [
      ["", 400, "invalid_request"],
      [`${grant}&${grant}`, 400, "invalid_request"],
      ["grant_type=password", 400, "unsupported_grant_type"],
      [grant, 401, "invalid_client"],
      [`${grant}&client_id=key_other&client_secret=${made.key}`, 401, "invalid_client"],
      [`${grant}&client_id=${made.id}&client_secret=${await obtain(made)}`, 401, "invalid_client"],
    ]) {
      const answer = await post(body);
      expect([answer.status, answer.json.error]).toEqual([status, error]);
      expect(answer.headers["cache-control"]).toBe("no-store");
    }
    expect(outcome(await post("x".repeat(40_000)))).toBe("body_too_large");
  });
});
