import { posix } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { routeSchema } from "../config/route.ts";
import { isRefusal } from "../refusal.ts";
import { stripRoutePrefix } from "./paths.ts";
import { RouteTable } from "./table.ts";

function tableOf(routes, upstreams = undefined) {
  const configs = Object.entries(routes).map(([name, fields]) => ({
    config: routeSchema.parse({ name, upstream: "app", ...fields }),
  }));
  const table = new RouteTable(configs, upstreams);
  const pick = (path, method = "GET", host = "localhost") => {
    const result = table.match(method, host, path);
    return isRefusal(result) ? result.code : result.config.name;
  };
  return { table, pick };
}

test("the most specific host wins before the longest path", () => {
  const { pick } = tableOf({
    any: { path: "/v1/deep" },
    wide: { host: "*.example.com" },
    narrow: { host: "*.eu.example.com" },
    exact: { host: ["api.example.com", "[::1]"], path: "/v1" },
  });
  const on = (host, path = "/v1/deep") => pick(path, "GET", host);
  expect(on("API.Example.com.:8443")).toBe("exact");
  expect(on("[::1]:8080")).toBe("exact");
  expect(on("api.example.com", "/v2")).toBe("wide");
  expect(on("a.b.eu.example.com")).toBe("narrow");
  expect([on("example.com"), on("badexample.com"), on("")]).toEqual(["any", "any", "any"]);
});

test("a method that a route does not take falls to a shorter route, or gets 405", () => {
  const routes = { post: { path: "/r", methods: "POST" }, get: { path: "/r/x", methods: "GET" } };
  const { table, pick } = tableOf(routes);
  expect(table.match("PUT", "", "/r/x")).toMatchObject({
    status: 405,
    headers: ["Allow", "GET, HEAD, POST"],
  });
  expect(pick("/other")).toBe("route_not_found");

  const wide = tableOf({ root: {}, same: { path: "/r/x" }, ...routes }).pick;
  expect([wide("/r"), wide("/r/x", "HEAD"), wide("/r/x", "PUT")]).toEqual(["root", "get", "same"]);
  expect(wide("*", "OPTIONS")).toBe("root");
});

const site = tableOf({
  root: { auth: "none" },
  api: { path: "/api" },
  admin: { path: "/api/admin", scopes: ["admin"] },
  cafe: { path: "/café" },
  users: { path: "/Users" },
});

test.each(
  Object.entries({
    root: ["/", "/apix", "//x", "/%zz", "/100%", "/.well-known/a", "/...", "/_tollgatex"],
    api: ["/api", "/api/", "/api/a%2Fb", "/api/X;v=1", "/api/a//b", "/api/a\\b", "/api/a..b"],
    admin: ["/api/admin/", "/api/admin/%41%ff"],
    cafe: ["/caf%C3%A9", "/caf%c3%a9/x"],
    users: ["/Users/1"],
    route_not_found: ["/_tollgate", "/_tollgate/x", "*"],
    path_ambiguous: [
      ...["/a/..", "/./a", "/a/%2e%2E/b", "/a/%252e%252e/b", "/a/..;x/b", "/a\\..\\b", "/a%2f.."],
      ...["/a/%%32%65", "/a/%u002e", "/a/%c0%ae%c0%ae/b", `/%${"25".repeat(40)}41`],
      ...["/API", "/%61pi", "//api", "/api//admin", "/api%2Fadmin", "/api;x", "/api\\admin"],
      ...["/api#x", "//host/api", "/;%2Fx/api", "/api/adm%C4%B1n", "/CAF%C3%89", "/users"],
    ],
  }).flatMap(([outcome, paths]) => paths.map((path) => [path, outcome])),
)("%s gives %s", (path, outcome) => {
  expect(site.pick(path)).toBe(outcome);
});

test("stripping leaves the rest as it was spelt", () => {
  expect(stripRoutePrefix("/api/a%2Fb", "/api")).toBe("/a%2Fb");
  expect(stripRoutePrefix("/api", "/api")).toBe("");
  expect(stripRoutePrefix("/a", "/")).toBe("/a");
});

test("a rewritten path may not enter a stricter route's part of the same server", () => {
  const { pick } = tableOf(
    {
      root: {},
      status: { path: "/status", auth: "none" },
      v1: { path: "/v1", stripPrefix: true },
      staff: { path: "/staff", stripPrefix: true, upstream: "internal", scopes: ["staff"] },
      other: { path: "/other", stripPrefix: true, upstream: "elsewhere" },
    },
    {
      app: { url: ["http://app"] },
      internal: { url: ["http://app/internal/"] },
      elsewhere: { url: ["http://elsewhere"] },
    },
  );
  expect([pick("/internal/x"), pick("/v1/Internal")]).toEqual(["path_ambiguous", "path_ambiguous"]);
  const served = ["/staff/x", "/v1/status", "/v1/orders", "/other/internal"];
  expect(served.map((path) => pick(path))).toEqual(["staff", "v1", "v1", "other"]);
});

test("no spelling of a path reaches a protected upstream path through a laxer route", () => {
  const { table } = tableOf({
    root: { auth: "none" },
    open: { path: "/open", auth: "none", stripPrefix: true },
    admin: { path: "/admin" },
    keys: { path: "/v1/keys", methods: "GET" },
  });
  // What servers do to a path, written apart from the router's own account of it.
  const habit = fc.constantFrom(
    (path) => unescape(path),
    (path) => path.toLowerCase(),
    (path) => path.split("\\").join("/"),
    (path) => posix.normalize(path),
    (path) =>
      path
        .split("/")
        .map((segment) => segment.split(";")[0])
        .join("/"),
  );
  const encode = (char) => `%${char.charCodeAt(0).toString(16)}`;
  const spell = (word) =>
    fc
      .array(fc.nat(24), { minLength: word.length, maxLength: word.length })
      .map((picks) =>
        [...word]
          .map((c, i) => [c.toUpperCase(), encode(c), `%25${encode(c).slice(1)}`][picks[i]] ?? c)
          .join(""),
      );
  const word = fc.constantFrom("admin", "open", "v1", "keys", "v1/keys", "x", ".", "..", "");
  const slash = fc.constantFrom("/", "/", "/", "//", "\\", "%2F", "%5c", ";a/", "%3B/", ";%2f");
  const path = fc
    .array(fc.tuple(word.chain(spell), slash), { minLength: 1, maxLength: 4 })
    .map((parts) => `/${parts.flat().join("")}`);

  const seen = { lax: 0, refused: 0 };
  const habits = fc.array(habit, { maxLength: 6 });
  const method = fc.constantFrom("GET", "HEAD");
  fc.assert(
    fc.property(path, habits, method, fc.boolean(), (target, steps, verb, parsesUrl) => {
      const route = table.match(verb, "localhost", target);
      if (isRefusal(route)) seen.refused++;
      if (isRefusal(route) || !route.config.auth.includes("none")) return;
      seen.lax++;
      const { stripPrefix, path: prefix } = route.config;
      const sent = stripPrefix ? stripRoutePrefix(target, prefix) || "/" : target;
      const parsed = parsesUrl && URL.canParse(sent, "http://app");
      const start = parsed ? new URL(sent, "http://app").pathname : sent;
      expect(steps.reduce((text, step) => step(text), start)).not.toMatch(
        /^\/(admin|v1\/keys)(\/|$)/,
      );
    }),
    { seed: 1, numRuns: 20_000 },
  );
  expect(Math.min(seen.lax, seen.refused)).toBeGreaterThan(2000);
});
