import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { send } from "./harness/client.ts";
import { startPgBouncer } from "./harness/pgbouncer.ts";
import { createDatabase } from "./harness/postgres.ts";
import { needs } from "./harness/programs.ts";
import { startReceiver, verified } from "./harness/receiver.ts";
import { suiteScene } from "./harness/scene.ts";
import { spawnTollgate } from "./harness/tollgate.ts";

describe.runIf(needs("postgres", "redis-server", "pgbouncer"))("webhooks through PgBouncer", () => {
  let stopStore;
  afterAll(() => stopStore?.());
  const scene = suiteScene(async () => {
    const database = await createDatabase();
    const bouncer = await startPgBouncer(database.url);
    stopStore = () => bouncer.stop().then(() => database.drop());
    const config = { webhooks: { allowPrivateTargets: true, timeout: "1m" } };
    return { mode: "production", databaseUrl: bouncer.url, config };
  });

  async function anotherAdmin() {
    const child = spawnTollgate(["admin", "--config", scene.configFile], { env: scene.env });
    onTestFinished(() => child.stop());
    await child.ready();
    return child;
  }

  async function command(line) {
    const env = { ...scene.env, TOLLGATE_ADMIN_URL: scene.adminUrl };
    const child = spawnTollgate(["webhooks", ...line.split(" ")], { env });
    expect((await child.exited).code, child.stderr()).toBe(0);
    return child.stdout();
  }

  test("real traffic and a real expiry are announced once, though two admin processes run", async () => {
    await anotherAdmin();
    const receiver = await startReceiver();
    const { key, tenant } = await scene.makeKey({
      limits: [{ name: "monthly", type: "quota", per: "month", limit: 10 }],
    });
    await scene.admin("POST", `/v1/tenants/${tenant}/credits`, { amount: 11 });
    const events = "quota.*,credits.low,key.expired";
    const made = await command(`create ${receiver.url} --tenant ${tenant} --events ${events}`);
    const [id] = made.match(/hook_\w+/);
    const expiresAt = new Date(Date.now() + 3000);
    await scene.admin("POST", "/v1/keys", { tenant, name: "brief", expiresAt });
    for (let n = 0; n < 12; n++) await send(scene.url, { key });
    await receiver.waitFor(4);
    expect((await command(`deliveries ${id}`)).match(/msg_/g)).toHaveLength(4);
    const seen = receiver.requests.map((request) => verified(request, made.match(/whsec_\S+/)[0]));
    expect(seen.map(({ type, data }) => data.threshold ?? type).sort()).toEqual([
      100,
      80,
      "credits.low",
      "key.expired",
    ]);
  });

  test("the commands rotate a secret, send a test event and send it again", async () => {
    const receiver = await startReceiver();
    const { id } = JSON.parse(await command(`create ${receiver.url} --events alert.* --json`));
    const { secret } = JSON.parse(await command(`rotate ${id} --grace 0s --json`));
    expect(await command(`disable ${id}`)).toContain("manual");
    await command(`enable ${id}`);
    const delivery = JSON.parse(await command(`test ${id} --json`));
    await receiver.waitFor(1);
    await command(`redeliver ${id} --delivery ${delivery.id}`);
    await receiver.waitFor(2);
    expect(verified(receiver.requests[1], secret).type).toBe("webhook.test");
    expect(await command("list")).toContain(receiver.url);
  });

  test("no event is lost when the admin process is killed while sending", async () => {
    let answering = false;
    const accepted = new Set();
    const receiver = await startReceiver((request, res) => {
      if (!answering) return;
      accepted.add(verified(request, hook.secret).data.id);
      res.end();
    });
    const { tenant } = await scene.makeKey();
    const body = { url: receiver.url, events: ["key.created"] };
    const hook = (await scene.admin("POST", "/v1/webhooks", body)).json;
    const made = new Set();
    for (let n = 0; n < 40; n++) {
      made.add((await scene.admin("POST", "/v1/keys", { tenant, name: "k" })).json.id);
    }
    await receiver.waitFor(16);
    await scene.adminProcess.kill();
    answering = true;
    await anotherAdmin();
    await expect.poll(() => accepted, { timeout: 30_000 }).toEqual(made);
    expect(new Set(receiver.requests.map(({ headers }) => headers["webhook-id"])).size).toBe(40);
  }, 60_000);
});
