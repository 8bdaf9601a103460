import { hasScope as gatewayHasScope } from "@tollgate/shared/access/scopes";
import fc from "fast-check";
import { exportJWK, generateKeyPair, SignJWT, UnsecuredJWT } from "jose";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { requireScopes } from "../../sdk/src/express.ts";
import { createVerifier, currentIdentity, hasScope } from "../../sdk/src/index.ts";
import { startUpstream } from "../harness/upstream.ts";

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

const CLAIMS = { iss: "tollgate", aud: "app", sub: "s", tenant: "t", scope: "", plan: "p" };

/** A JWKS of our own, for tokens that a gateway would never sign. */
async function issuer(options = {}) {
  const keys = [];
  const state = { respond: (res) => res.end(JSON.stringify({ keys })) };
  const server = await startUpstream((_, res) => state.respond(res));
  onTestFinished(server.stop);
  async function addKey(kid) {
    const pair = await generateKeyPair("ES256");
    keys.push({ ...(await exportJWK(pair.publicKey)), kid });
    return (claims = {}, header = {}) =>
      new SignJWT({
        ...CLAIMS,
        env: "live",
        meta: { a: [] },
        exp: Math.floor(Date.now() / 1000) + 300,
        ...claims,
      })
        .setProtectedHeader({ alg: "ES256", typ: "tollgate-identity+jwt", kid, ...header })
        .sign(pair.privateKey);
  }
  const { verify } = createVerifier({ jwksUrl: server.url, audience: "app", ...options });
  const status = async (token) =>
    verify(await token).then(
      () => 200,
      (error) => error.status,
    );
  return { sign: await addKey("first"), addKey, verify, status, state, keys, server };
}

function pass(seconds) {
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + seconds * 1000 });
}

test("a token with a wrong or missing part is a 401", async () => {
  const { sign, status } = await issuer();
  const stranger = await issuer();
  expect(await status(sign())).toBe(200);
  const claims = [{ iss: "x" }, { aud: "x" }, { exp: undefined }, { exp: 1 }, { tenant: 1 }];
  const headers = [{ typ: "at+jwt" }, { typ: undefined }, { kid: "x" }, { kid: undefined }];
  const tokens = [
    ...claims.map((wrong) => sign(wrong)),
    ...headers.map((wrong) => sign({}, wrong)),
    ...[stranger.sign(), new UnsecuredJWT(CLAIMS).encode(), "a.b.c", "x".repeat(20_000), ["a"], ""],
  ];
  expect(await Promise.all(tokens.map(status))).toEqual(tokens.map(() => 401));
});

test("a remembered token is refused once it has expired", async () => {
  const { sign, status } = await issuer();
  const token = await sign();
  expect(await status(token)).toBe(200);
  pass(306);
  expect(await status(token)).toBe(401);
});

test("no more tokens are remembered than cacheSize, and no handler can alter one", async () => {
  const { sign, verify } = await issuer({ cacheSize: 2 });
  const [a, b, c] = await Promise.all(["a", "b", "c"].map((sub) => sign({ sub })));
  const checks = vi.spyOn(crypto.subtle, "verify");
  for (const token of [a, b, a, b]) await verify(token);
  expect(checks).toHaveBeenCalledTimes(2);
  for (const token of [c, a]) await verify(token);
  expect(checks).toHaveBeenCalledTimes(4);
  const { metadata, scopes } = await verify(a);
  for (const list of [metadata.a, scopes]) expect(() => list.push("*")).toThrow(TypeError);
});

test("a new signing key is learnt and a withdrawn one forgotten, in few fetches", async () => {
  const { sign, addKey, status, keys, server } = await issuer();
  for (const kid of ["a", "b", "c"]) expect(await status(sign({}, { kid }))).toBe(401);
  expect(server.requests).toHaveLength(1);
  const signNext = await addKey("next");
  pass(31);
  expect(await status(signNext())).toBe(200);
  keys.shift();
  pass(301);
  expect(await status(sign())).toBe(401);
});

test.each([
  ["an error", (res) => res.writeHead(500).end()],
  ["a web page", (res) => res.end("<html>")],
  ["other JSON", (res) => res.end("{}")],
  ["silence", () => {}],
])("%s in place of the JWKS is a 503 that is not remembered", async (_, broken) => {
  const { sign, status, state } = await issuer({ timeoutMs: 2000 });
  const [token, sound] = [await sign(), state.respond];
  state.respond = broken;
  expect(await status(token)).toBe(503);
  state.respond = sound;
  expect(await status(token)).toBe(200);
});

test("options that would weaken a check are refused at once", () => {
  const good = { jwksUrl: "http://127.0.0.1/", audience: "app" };
  const bad = {
    audience: [undefined, "", []],
    issuer: [""],
    jwksUrl: [undefined, "gateway:8080"],
    header: ["a b"],
    cacheSize: [-1, Infinity],
    clockToleranceSeconds: [NaN],
  };
  for (const [name, values] of Object.entries(bad)) {
    for (const value of values) {
      expect(() => createVerifier({ ...good, [name]: value })).toThrow(name);
    }
  }
  for (const scopes of [[], ["a b"], [["a"]]]) {
    expect(() => requireScopes(...scopes)).toThrow("one or more scopes");
  }
  expect(currentIdentity).toThrow("no identity here");
});

test("scopes match as they do in the gateway", () => {
  const scope = fc.string({
    unit: fc.constantFrom("a", "b", ":", "*"),
    minLength: 1,
    maxLength: 4,
  });
  fc.assert(
    fc.property(fc.array(scope, { maxLength: 3 }), scope, (scopes, needed) => {
      expect(hasScope({ scopes }, needed)).toBe(gatewayHasScope(scopes, needed));
    }),
    { seed: 1, numRuns: 5000 },
  );
});
