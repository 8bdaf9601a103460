import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gunzipSync } from "node:zlib";
import { Webhook } from "standardwebhooks";
import { expect, onTestFinished, test } from "vitest";
import { createDatabase } from "../harness/postgres.ts";
import { needs } from "../harness/programs.ts";
import { outcome, testScene } from "../harness/scene.ts";
import { scratchDir } from "../harness/scratch.ts";
import { spawnTollgate } from "../harness/tollgate.ts";
import { startUpstream } from "../harness/upstream.ts";

const FIXTURES = fileURLToPath(new URL("../fixtures", import.meta.url));
const STORED = readdirSync(FIXTURES).filter((name) => name.endsWith(".backup"));

async function tollgate(args: string[], env = {}, cwd = scratchDir("cwd")) {
  const child = spawnTollgate(args, { env, cwd });
  return { code: (await child.exited).code, text: child.stdout() + child.stderr() };
}
const ended = (code: number, text: string) => ({ code, text: expect.stringContaining(text) });

async function outcomes(scene, keys: string[]) {
  const all = [];
  for (const key of keys) all.push(outcome(await scene.call("/", { key })));
  return all;
}

test.each(STORED)("the stored %s restores, and its key works through a gateway", async (name) => {
  const file = join(FIXTURES, name);
  const facts = JSON.parse(readFileSync(file.replace(/backup$/, "json"), "utf8"));
  const dataDir = join(scratchDir("restored"), "data");
  const restore = ["restore", file, "--data-dir", dataDir];
  const right = { TOLLGATE_SECRET: facts.secret };
  expect(await tollgate(restore)).toEqual(ended(1, "set TOLLGATE_SECRET_FILE"));
  expect(await tollgate(restore, { TOLLGATE_SECRET: "other" })).toEqual(
    ended(1, "different secret"),
  );
  expect(await tollgate([...restore, "--dry-run"], right)).toEqual(ended(0, "is whole"));
  expect(existsSync(dataDir)).toBe(false);
  expect(await tollgate(restore, right)).toEqual(ended(0, "Restored 1 tenant, 2 keys"));

  const env = { TOLLGATE_SECRET: undefined };
  const scene = await testScene({ dataDir, env, config: { keys: facts.keys } });
  expect(await outcomes(scene, [facts.revokedKey, facts.key, facts.key, facts.key])).toEqual([
    "key_revoked",
    200,
    200,
    "credits_exhausted",
  ]);
  expect((await scene.admin("GET", "/v1/tenants/acme")).json.name).toBe("Açme 株式会社");
  expect(await tollgate(restore, right)).toEqual(ended(1, "is running"));
});

test.runIf(needs("postgres", "redis-server"))(
  "a running embedded install moves to Postgres with its keys, quotas, credits and webhooks",
  async () => {
    const config = { webhooks: { allowPrivateTargets: true } };
    const old = await testScene({ config, env: { TOLLGATE_SECRET: undefined } });
    const receiver = await startUpstream();
    onTestFinished(() => receiver.stop());
    const subscription = { url: receiver.url, events: ["key.revoked"] };
    const hook = (await old.admin("POST", "/v1/webhooks", subscription)).json;
    const metered = await old.makeKey({
      limits: [{ name: "q", type: "quota", limit: 2, per: "month" }],
    });
    const prepaid = await old.makeKey();
    await old.admin("POST", `/v1/tenants/${prepaid.tenant}/credits`, { amount: 2 });
    const keys = [metered.key, prepaid.key];
    expect(await outcomes(old, keys)).toEqual([200, 200]);
    await expect
      .poll(async () => (await old.admin("GET", "/v1/usage")).json.totals.requests)
      .toBe(2);
    const jwks = (await old.call("/_tollgate/jwks.json")).json;

    const database = await createDatabase();
    onTestFinished(() => database.drop());
    const secretFile = join(old.dataDir, "secret");
    const env = { DATABASE_URL: database.url, TOLLGATE_SECRET_FILE: secretFile };
    const file = join(scratchDir("move"), "move.backup");
    const backup = ["backup", file, "--data-dir", old.dataDir];
    expect(await tollgate(backup, env)).toEqual(ended(0, `needs the secret in ${secretFile}`));
    expect(statSync(file).mode & 0o777).toBe(0o600);
    expect(readdirSync(join(old.dataDir, "backup-requests"))).toEqual([]);
    const text = gunzipSync(readFileSync(file)).toString();
    for (const secret of [readFileSync(secretFile, "utf8").trim(), hook.secret, ...keys]) {
      expect(text).not.toContain(secret);
    }
    await old.stop();

    expect(await tollgate(["migrate", "--status"], env)).toEqual(ended(0, "0 migrations applied"));
    expect(await tollgate(["migrate"], env)).toEqual(ended(0, "is up to date"));
    expect(await tollgate(["restore", file], env)).toEqual(ended(0, "Restored 2 tenants, 2 keys"));
    const moved = await testScene({
      mode: "production",
      config,
      databaseUrl: database.url,
      env: { TOLLGATE_SECRET: undefined, TOLLGATE_SECRET_FILE: secretFile },
    });
    expect(await outcomes(moved, [...keys, ...keys])).toEqual([
      200,
      200,
      "quota_exceeded",
      "credits_exhausted",
    ]);
    expect((await moved.call("/_tollgate/jwks.json")).json).toEqual(jwks);
    await moved.admin("POST", `/v1/keys/${metered.id}/revoke`);
    await expect.poll(() => receiver.requests.length).toBe(1);
    const [{ body, headers }] = receiver.requests;
    expect(new Webhook(hook.secret).verify(body.toString(), headers).type).toBe("key.revoked");
  },
  120_000,
);

test("the commands that only read create no database, and a backup replaces no file", async () => {
  const cwd = scratchDir("bare");
  for (const args of [
    ["migrate", "--status"],
    ["backup", "new"],
  ]) {
    expect(await tollgate(args, {}, cwd)).toEqual(ended(1, "There is no database in"));
  }
  expect(await tollgate(["restore", "absent"], {}, cwd)).toEqual(ended(1, "Cannot read absent"));
  expect(readdirSync(cwd)).toEqual([]);

  writeFileSync(join(cwd, "kept"), "mine");
  const env = { DATABASE_URL: "never reached" };
  expect(await tollgate(["backup", "kept"], env, cwd)).toEqual(ended(1, "add --force"));
  expect(await tollgate(["backup", ".", "--force"], env, cwd)).toEqual(
    ended(1, "not a plain file"),
  );
  expect(readFileSync(join(cwd, "kept"), "utf8")).toBe("mine");
});
