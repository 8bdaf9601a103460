import { expect, test } from "vitest";
import { bucket } from "../harness/redis-limiter.ts";
import { outcome, suiteScene } from "../harness/scene.ts";

const Origin = "https://app.example";
const held = [];
const scene = suiteScene({
  respond(request, res) {
    if (request.url === "/any/held") return void held.push(res);
    res.setHeader("Access-Control-Allow-Origin", "https://upstream.example").end();
  },
  config: {
    server: { maxInFlight: 3 },
    routes: [
      { name: "plain", path: "/plain" },
      { name: "any", path: "/any", maxBodySize: "1KiB", cors: { origins: "*" } },
      { name: "app", path: "/app", methods: ["PUT"], cors: { origins: Origin, credentials: true } },
    ],
  },
});
const preflight = (path, origin = Origin) =>
  scene.call(path, {
    method: "OPTIONS",
    headers: {
      Origin: origin,
      "Access-Control-Request-Method": "PUT",
      "Access-Control-Request-Headers": "x-api-key,content-type",
    },
  });

test("a preflight is answered without a key, and without the upstream", async () => {
  const answer = await preflight("/app");
  expect(answer.status).toBe(204);
  expect(answer.headers).toMatchObject({
    "access-control-allow-origin": Origin,
    "access-control-allow-credentials": "true",
    "access-control-allow-methods": "PUT",
    "access-control-allow-headers": "x-api-key,content-type",
    "access-control-max-age": "600",
  });
  expect(scene.upstream.requests).toEqual([]);
});

test("another origin is allowed nothing, unless any is", async () => {
  const allowed = async (path) =>
    (await preflight(path, "https://app.example.evil")).headers["access-control-allow-origin"];
  expect([await allowed("/app"), await allowed("/any")]).toEqual([undefined, "*"]);
});

test("any other OPTIONS needs a key, as does a preflight on a route without CORS", async () => {
  const answer = await scene.call("/any", { method: "OPTIONS", headers: { Origin } });
  expect(outcome(answer)).toBe("credentials_missing");
  expect(outcome(await preflight("/plain"))).toBe("credentials_missing");
});

test("a page can read proxied answers, refusals and the rate-limit headers", async () => {
  const { key } = await scene.makeKey({ limits: [bucket(1, "1h")] });
  for (const [withKey, status] of [
    [undefined, 401],
    [key, 200],
    [key, 429],
  ]) {
    const answer = await scene.call("/app", { method: "PUT", key: withKey, headers: { Origin } });
    expect(answer.status).toBe(status);
    expect(answer.headers).toMatchObject({
      "access-control-allow-origin": Origin,
      "access-control-expose-headers": expect.stringMatching(/X-RateLimit-Remaining.*Retry-After/),
      vary: "Origin",
    });
  }
});

test("a page can read a 405, a 413 and a 503", async () => {
  const { key } = await scene.makeKey();
  async function read(path, options = {}) {
    const answer = await scene.call(path, { key, headers: { Origin }, ...options });
    return [outcome(answer), answer.headers["access-control-allow-origin"]];
  }
  expect(await read("/app")).toEqual(["method_not_allowed", Origin]);
  const large = { method: "POST", body: "x".repeat(2000) };
  expect(await read("/any", large)).toEqual(["body_too_large", "*"]);

  const waiting = [1, 2, 3].map(() => read("/any/held"));
  await expect.poll(() => held.length).toBe(3);
  expect(await read("/any")).toEqual(["overloaded", "*"]);
  for (const res of held) res.end();
  await Promise.all(waiting);
});
