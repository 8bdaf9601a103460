import { existsSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, onTestFinished, test } from "vitest";
import { send } from "../harness/client.ts";
import { scratchDir } from "../harness/scratch.ts";
import { spawnTollgate } from "../harness/tollgate.ts";
import { startUpstream } from "../harness/upstream.ts";

const children = [];
afterEach(() => Promise.all(children.splice(0).map((child) => child.stop())));

function run(cwd, ...args) {
  children.push(spawnTollgate(args, { cwd }));
  return children.at(-1);
}

async function startDemo(cwd) {
  const child = run(cwd, "start");
  const [, key, url] = await child.waitForOutput(/curl -i -H "X-API-Key: (\w+)" (\S+)\n/);
  const [, tokenFile] = await child.waitForOutput(/Admin token: +(.+)\n/);
  const headers = { authorization: `Bearer ${readFileSync(tokenFile, "utf8").trim()}` };
  const urls = await child.ready();
  const admin = (method, path, json) => send(urls.admin + path, { method, headers, json });
  return { child, key, url, admin };
}

test("the demo's curl line works on every start, and its data outlives kill -9", async () => {
  const cwd = scratchDir("demo");
  const first = await startDemo(cwd);
  const answer = await send(first.url, { key: first.key });
  expect(answer.json.headers["x-identity-tenant"]).toBe("demo");
  expect((await send(first.url)).status).toBe(401);
  for (const name of ["admin-token", "secret", "demo-key"]) {
    expect(statSync(join(cwd, ".tollgate", name)).mode & 0o777).toBe(0o600);
  }

  const rival = run(cwd, "start");
  expect((await rival.exited).code).toBe(1);
  expect(rival.stderr()).toMatch(/^The data directory .*\.tollgate is in use by another .*\n$/);

  await first.child.kill();
  const second = await startDemo(cwd);
  expect(second.key).toBe(first.key);
  const { data } = (await second.admin("GET", "/v1/keys")).json;
  expect(data).toHaveLength(1);
  await second.admin("POST", `/v1/keys/${data[0].id}/revoke`, {});
  expect(await second.child.stop()).toEqual({ code: 0, signal: null });

  const third = await startDemo(cwd);
  expect((await send(third.url, { key: third.key })).status).toBe(200);
  expect((await third.admin("GET", "/v1/keys")).json.data).toHaveLength(1);
});

test("the demo key never opens a real upstream, while the user's own keys do", async () => {
  const upstream = await startUpstream();
  onTestFinished(upstream.stop);
  const cwd = scratchDir("demo");
  const demo = await startDemo(cwd);
  const own = (await demo.admin("POST", "/v1/keys", { tenant: "demo", name: "mine" })).json;
  await demo.child.stop();

  const alone = run(cwd, "gateway", "--data-dir", ".tollgate", "--upstream", upstream.url);
  expect((await alone.exited).code).toBe(1);
  expect(alone.stderr()).toContain("still holds the demo key");

  rmSync(join(cwd, ".tollgate", "demo-key"));
  const real = run(cwd, "start", "--upstream", upstream.url);
  const { gateway } = await real.ready();
  expect((await send(gateway, { key: demo.key })).status).toBe(401);
  expect((await send(gateway, { key: own.key })).status).toBe(200);
  expect(real.stdout()).not.toContain("curl");
});

test("a busy port is one sentence, and the process does not stay half started", async () => {
  const squatter = await startUpstream();
  onTestFinished(squatter.stop);
  const env = { TOLLGATE_LISTEN_GATEWAY: new URL(squatter.url).port };
  const child = spawnTollgate(["start"], { env });
  expect((await child.exited).code).toBe(1);
  expect(child.stderr()).toMatch(/^Cannot listen on \S+ because another program is using .*\n$/);
});

test("check and start report a wrong config alike, before anything is made", async () => {
  const cwd = scratchDir("check");
  writeFileSync(join(cwd, "bad.yaml"), "log:\n  levle: info\n");
  for (const command of ["check", "start"]) {
    const child = run(cwd, command, "--config", "bad.yaml");
    expect((await child.exited).code).toBe(1);
    expect(child.output()).toBe(
      'bad.yaml:2: log.levle: is not a known field; did you mean "level"?\n',
    );
  }
  expect(existsSync(join(cwd, ".tollgate"))).toBe(false);
});

test("the manual's example config passes check", async () => {
  const manual = readFileSync(new URL("../../docs/configuration.md", import.meta.url), "utf8");
  const cwd = scratchDir("check");
  writeFileSync(join(cwd, "example.yaml"), /```yaml\n(.*?)```/s.exec(manual)[1]);
  const child = run(cwd, "check", "example.yaml");
  expect((await child.exited).code).toBe(0);
  expect(child.output()).toBe("The config is valid: 3 routes, 1 upstream.\n");
});
