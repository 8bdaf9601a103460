import { beforeAll, describe, expect, test } from "vitest";
import { parse } from "yaml";
import { send } from "../harness/client.ts";
import { runProcess } from "../harness/process.ts";
import { findProgram, needs } from "../harness/programs.ts";
import { MODES, suiteScene } from "../harness/scene.ts";
import { spawnTollgate } from "../harness/tollgate.ts";
import { ROOT, read } from "./image.ts";

const scene = suiteScene({ mode: MODES.at(-1), config: { listen: { portal: 0 } } });
const production = MODES.length > 1;
let workers;
beforeAll(async () => {
  if (!production) return;
  workers = spawnTollgate(["gateway", "--workers", "2", "--config", scene.configFile], scene);
  await workers.ready();
  return () => workers.stop();
});
const page = read("docs/metrics.md");

async function scrapes() {
  await scene.call("/", { key: (await scene.makeKey()).key });
  const urls = [scene.gateway, scene.adminProcess, workers]
    .filter(Boolean)
    .map(({ urls }) => `${urls.metrics}/metrics`);
  return Promise.all(urls.map(async (url) => (await send(url)).text));
}

test.runIf(production)("docs/metrics.md lists exactly the metrics that are served", async () => {
  const served = (await scrapes()).join("").match(/(?<=^# TYPE )tollgate_\w+/gm);
  expect(new Set(page.match(/(?<=^\| `)tollgate_\w+/gm))).toEqual(new Set(served));
});

test("docs/metrics.md names every field of the log's line for a request", async () => {
  await scrapes();
  const line = await scene.gateway.waitFor(() =>
    scene.gateway.logs().find(({ msg }) => msg === "request"),
  );
  expect(Object.keys(line).filter((field) => !page.includes(`\`${field}\``))).toEqual([]);
});

test("every alert rule has unit tests and a line in the docs", () => {
  const alerts = parse(read("deploy/prometheus/rules.yaml")).groups[0].rules.map(
    ({ alert }) => alert,
  );
  const cases = parse(read("deploy/prometheus/rules.test.yaml")).tests.flatMap(
    (one) => one.alert_rule_test,
  );
  for (const alert of alerts) {
    const fires = cases
      .filter(({ alertname }) => alertname === alert)
      .map(({ exp_alerts }) => exp_alerts.length > 0);
    expect(new Set(fires), alert).toEqual(new Set([true, false]));
  }
  expect(page.match(/(?<=^\| `)Tollgate\w+/gm)).toEqual(alerts);
});

describe.runIf(needs("promtool"))("promtool", () => {
  const promtool = (args, input?) =>
    runProcess(findProgram("promtool"), args, { cwd: `${ROOT}deploy/prometheus`, input });

  test("finds no fault in any process's metrics", async () => {
    for (const text of await scrapes()) expect(await promtool(["check", "metrics"], text)).toBe("");
  });

  test("accepts the config, and the rules pass their unit tests", async () => {
    expect(await promtool(["check", "config", "prometheus.yaml"])).toContain("SUCCESS");
    expect(await promtool(["test", "rules", "rules.test.yaml"])).toContain("SUCCESS");
  });
});
