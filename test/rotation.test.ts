import { hash as bcrypt } from "@node-rs/bcrypt";
import { describe, expect, test } from "vitest";
import { MODES, outcome, steadyLoad, suiteScene, volley } from "./harness/scene.ts";

describe.each(MODES)("rotating a key in %s mode", (mode) => {
  const scene = suiteScene({ mode });
  const rotate = async (id, body?) =>
    (await scene.admin("POST", `/v1/keys/${id}/rotate`, body)).json;

  test("a client under steady load sees no failure, and its old secret stops afterwards", async () => {
    const old = await scene.makeKey({ limits: [] });
    const client = { key: old.key };
    const load = steadyLoad([scene.url], client);
    async function moreTraffic() {
      const enough = load.outcomes.length + 20;
      await expect.poll(() => load.outcomes.length, { timeout: 20_000 }).toBeGreaterThan(enough);
    }
    await moreTraffic();
    const next = await rotate(old.id);
    await moreTraffic();
    client.key = next.key;
    await moreTraffic();
    expect(Object.keys(await load.stop())).toEqual(["200"]);

    const ends = async ({ key }) =>
      (await scene.call("/", { key })).headers["tollgate-key-expires"];
    expect([await ends(old), await ends(next)]).toEqual([next.previousSecretEndsAt, undefined]);
    const last = await rotate(old.id, { graceSeconds: 1 });
    const tried = async ({ key }) => outcome(await scene.call("/", { key }));
    await expect.poll(() => tried(old), { timeout: 10_000 }).toBe("key_expired");
    expect(await tried(last)).toBe(200);
    await rotate(old.id, { graceSeconds: 0 });
    expect(await tried(last)).toBe("key_expired");
  });

  test("a bcrypt key that is rotated before its first use has its grace, and no more", async () => {
    const [kept, ended] = ["kept-0123456789abcdef", "ends-0123456789abcdef"];
    const rows = [];
    for (const key of [kept, ended]) {
      rows.push({ tenant: "slow", hash: await bcrypt(key, { cost: 4 }), prefix: key.slice(0, 4) });
    }
    await scene.admin("POST", "/v1/import", { plan: "pro", rows });
    const [first, second] = (await scene.admin("GET", "/v1/keys?tenant=slow")).json.data;
    const next = await rotate(first.id);
    for (let more = 0; more < 3; more++) await rotate(first.id);
    expect((await rotate(first.id)).detail).toContain("5 working secrets");
    await rotate(second.id, { graceSeconds: 0 });

    const { status, headers } = await scene.call("/", { key: kept });
    expect([status, headers["tollgate-key-expires"]]).toEqual([200, next.previousSecretEndsAt]);
    expect(outcome(await scene.call("/", { key: ended }))).toBe("key_expired");
  });

  test("both secrets draw on the key's own limits", async () => {
    const limits = [{ name: "own", type: "window", limit: 6, per: "1h" }];
    const old = await scene.makeKey({ limits: [], key: { limits } });
    expect(await volley([scene.url], 2, { key: old.key })).toEqual({ 200: 2 });
    const next = await rotate(old.id);
    expect(await volley([scene.url], 2, { key: old.key })).toEqual({ 200: 2 });
    expect(await volley([scene.url], 4, { key: next.key })).toEqual({ 200: 2, rate_limited: 2 });
  });
});
