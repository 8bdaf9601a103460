import { expect, test } from "vitest";
import { bucket } from "../harness/redis-limiter.ts";
import { outcome, suiteScene } from "../harness/scene.ts";

const Origin = "https://app.example";
const scene = suiteScene({
  respond(_request, res) {
    res.setHeader("Access-Control-Allow-Origin", "https://upstream.example").end();
  },
  config: {
    routes: [
      { name: "plain", path: "/plain" },
      { name: "any", path: "/any", cors: { origins: "*" } },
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
