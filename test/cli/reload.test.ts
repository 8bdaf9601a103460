import { copyFileSync, readFileSync, renameSync, symlinkSync, writeFileSync } from "node:fs";
import { Agent } from "node:http";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { makeCerts } from "../harness/certs.ts";
import { send } from "../harness/client.ts";
import { needs } from "../harness/programs.ts";
import { scratchDir } from "../harness/scratch.ts";
import { startTollgate } from "../harness/tollgate.ts";
import { startUpstream } from "../harness/upstream.ts";

let upstream;
let tollgate;
let child;

const version = (name, more = {}) => ({
  log: { access: false },
  upstreams: { app: { url: `${upstream.url}/${name}` } },
  routes: [{ name: "all", upstream: "app", auth: "none" }],
  ...more,
});
const served = async () => (await send(`${tollgate.url}/x`)).json.url;
const logged = (fields) => expect.poll(child.logs).toContainEqual(expect.objectContaining(fields));

beforeAll(async () => {
  upstream = await startUpstream();
  tollgate = await startTollgate({ config: version("first") });
  [child] = tollgate.gateways;
});
afterAll(() => Promise.all([tollgate?.stop(), upstream.stop()]));

test("reloads under load drop no request", async () => {
  const agent = new Agent({ keepAlive: true });
  onTestFinished(() => agent.destroy());
  const outcomes = new Set();
  let reloading = true;
  const clients = Array.from({ length: 8 }, async () => {
    for (let sent = 0; reloading && sent < 50_000; sent++) {
      const answer = await send(`${tollgate.url}/x`, { agent, method: "POST", body: "x" });
      outcomes.add(`${answer.status} ${answer.json.url}`);
    }
  });
  for (const name of ["first", "a", "b", "c"]) {
    await tollgate.reload(version(name));
    await expect.poll(() => outcomes.has(`200 /${name}/x`)).toBe(true);
  }
  reloading = false;
  await Promise.all(clients);
  expect([...outcomes]).toEqual(["200 /first/x", "200 /a/x", "200 /b/x", "200 /c/x"]);
});

test("a wrong, empty or half-written file is reported, and the old config stays", async () => {
  await tollgate.reload(version("good"));
  for (const text of ["rotues: []\n", "", "log: {}\nroutes:\n"]) {
    await tollgate.reload(text);
    expect(await served()).toBe("/good/x");
    expect(await child.metric("tollgate_config_last_reload_successful")).toBe(0);
  }
  await logged({ error: expect.stringMatching(/tollgate\.yaml:1: rotues: .*"routes"/) });
  await tollgate.reload("routes: []\n");
  expect((await send(tollgate.url)).status).toBe(404);
  expect(await child.metric("tollgate_config_last_reload_successful")).toBe(1);
});

test("a change that needs a restart is named, and the rest is taken", async () => {
  await tollgate.reload(version("next", { onRedisDown: "deny", keys: { prefix: "acme" } }));
  expect(await served()).toBe("/next/x");
  await logged({ fields: ["onRedisDown", "keys.prefix"] });
});

test("SIGHUP reloads a file that has not changed", async () => {
  await tollgate.reload(version("same"));
  const count = () => child.metric("tollgate_config_reloads_total", { result: "ok" });
  const before = await count();
  child.signal("SIGHUP");
  await expect.poll(count).toBe(before + 1);
});

test("a swapped directory link, as Kubernetes makes, is noticed", async () => {
  const volume = scratchDir("volume");
  const relink = (target, path) => {
    symlinkSync(target, `${path}.link`);
    renameSync(`${path}.link`, path);
  };
  const publish = (name) => {
    const directory = scratchDir(name);
    writeFileSync(join(directory, "config"), JSON.stringify(version(name)));
    relink(directory, join(volume, "..data"));
  };
  publish("one");
  relink(join(volume, "..data", "config"), tollgate.configFile);
  await expect.poll(served).toBe("/one/x");
  publish("two");
  await expect.poll(served).toBe("/two/x");
});

describe.runIf(needs("openssl"))("with TLS", () => {
  test("a renewed certificate is served with no signal", async () => {
    const [old, renewed] = [await makeCerts(), await makeCerts()];
    const secure = await startTollgate({ config: version("tls", { tls: old.server }) });
    onTestFinished(secure.stop);
    const trusting = ({ ca }) =>
      send(secure.url, { ca: readFileSync(ca) }).then(
        ({ status }) => status,
        () => "untrusted",
      );
    expect([await trusting(old), await trusting(renewed)]).toEqual([200, "untrusted"]);
    for (const part of ["cert", "key"]) copyFileSync(renewed.server[part], old.server[part]);
    await expect.poll(() => trusting(renewed)).toBe(200);
  });
});
