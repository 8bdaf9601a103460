import { existsSync, readdirSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { parse } from "yaml";
import { send } from "../harness/client.ts";
import { freePort } from "../harness/ports.ts";
import { needs } from "../harness/programs.ts";
import { volley } from "../harness/scene.ts";
import { buildImage, read } from "./image.ts";
import { startTopology } from "./topology.ts";

let image;
beforeAll(async () => {
  image = await buildImage();
}, 900_000);

test("the image holds the console, and no source, build tool or link to elsewhere", () => {
  const app = realpathSync(join(image.root, "app"));
  expect(readdirSync(app)).toEqual(["dist", "node_modules", "package.json"]);
  expect(existsSync(join(app, "dist/console/index.html"))).toBe(true);
  const { dependencies } = JSON.parse(read("package.json"));
  for (const name of Object.keys(dependencies)) {
    expect(realpathSync(join(app, "node_modules", name))).toContain(app);
  }
  const installed = readdirSync(join(app, "node_modules/.pnpm"));
  expect(installed.filter((name) => /^(typescript|vite|vitest|esbuild)@/.test(name))).toEqual([]);
});

test("the image's own command runs embedded, and its health check follows the process", async () => {
  const env = {
    TOLLGATE_LISTEN_GATEWAY: "0",
    TOLLGATE_LISTEN_ADMIN: "0",
    TOLLGATE_LISTEN_METRICS: `127.0.0.1:${await freePort()}`,
  };
  const child = image.run(env);
  onTestFinished(() => child.stop());
  await child.waitForOutput(/"mode":"embedded"/);
  expect(await image.healthy(env)).toBe(true);
  expect((await child.stop()).code).toBe(0);
  expect(await image.healthy(env)).toBe(false);
}, 120_000);

describe.runIf(needs("postgres", "redis-server", "prometheus", "openssl"))("Compose", () => {
  const stops = [];
  let stack;
  let key;
  const gateways = () => ["gateway-1", "gateway-2"].map(stack.published);
  const prometheus = async (path) =>
    (await send(`${stack.prometheusUrl}/api/v1/${path}`)).json.data;
  const query = async (expr) =>
    (await prometheus(`query?query=${encodeURIComponent(expr)}`)).result;

  beforeAll(async () => {
    stack = await startTopology(image, stops);
    const create = async (path, json) => {
      const headers = { authorization: `Bearer ${stack.secrets.TOLLGATE_ADMIN_TOKEN}` };
      return (await send(stack.published("admin") + path, { method: "POST", json, headers })).json;
    };
    const limits = [
      { name: "all", type: "window", limit: 20, per: "1d" },
      { name: "trial", type: "window", limit: 1, per: "1d", shadow: true },
    ];
    await create("/v1/plans", { id: "small", limits });
    await create("/v1/tenants", { id: "acme", plan: "small" });
    ({ key } = await create("/v1/keys", { tenant: "acme", name: "first" }));
    // Before any traffic, so that the rates below have a rise to see.
    const scraped = async () => (await query("up == 1")).length === 3;
    await vi.waitUntil(scraped, { timeout: 60_000, interval: 250 });
  }, 240_000);
  afterAll(async () => {
    for (const stop of stops.reverse()) await stop();
  });

  test("each Tollgate service passes the image's health check", async () => {
    for (const name of ["gateway-1", "gateway-2", "admin"]) {
      expect(await image.healthy(stack.running[name].env), name).toBe(true);
    }
  });

  test("both gateways reach the example upstream, under one limit", async () => {
    for (const url of gateways()) {
      expect((await send(url, { key })).json.tenant).toBe("acme");
    }
    const counted = "count(tollgate_requests_total{status='200'}) == 2";
    await expect.poll(() => query(counted)).toHaveLength(1);
    expect(await volley(gateways(), 30, { key }, 2)).toEqual({ 200: 18, rate_limited: 12 });
  });

  test("every query of the dashboard returns numbers", async () => {
    const { panels } = JSON.parse(read("deploy/grafana/dashboard.json"));
    const queries = panels.flatMap(({ targets }) => targets.map(({ expr }) => expr));
    expect(queries.length).toBeGreaterThan(20);
    async function empty() {
      const results = await Promise.all(
        queries.map((expr) =>
          query(expr.replaceAll("$instance", ".*").replaceAll("$__rate_interval", "5m")),
        ),
      );
      return queries.filter((_, n) => !results[n].some(({ value }) => Number.isFinite(+value[1])));
    }
    await expect.poll(empty, { interval: 1000 }).toEqual([]);
  });

  test("the rules load, read only metrics that exist, and find nothing wrong", async () => {
    const { rules } = parse(read("deploy/prometheus/rules.yaml")).groups[0];
    const loaded = async () => (await prometheus("rules")).groups[0].rules;
    expect((await loaded()).map(({ name }) => name)).toEqual(rules.map(({ alert }) => alert));
    const names = rules.flatMap(({ expr }) => expr.match(/\b(tollgate|nodejs)_\w+/g) ?? []);
    expect(await prometheus("label/__name__/values")).toEqual(expect.arrayContaining(names));
    // Warnings include slowness, which a busy test machine may really have.
    for (const { alert, expr } of rules.filter(({ labels }) => labels.severity === "critical")) {
      await expect.poll(() => query(expr), { message: alert }).toEqual([]);
    }
  });

  test("the rule for a lost store sees Redis stop", async () => {
    const { rules } = parse(read("deploy/prometheus/rules.yaml")).groups[0];
    const { expr } = rules.find(({ alert }) => alert === "TollgateStoreDown");
    await stack.running.redis.stop();
    const lost = async () => (await query(expr)).map(({ metric }) => metric.store);
    await expect.poll(lost).toEqual(["redis", "redis"]);
  });
});
