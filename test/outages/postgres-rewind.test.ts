import { describe, expect, test } from "vitest";
import { queryPostgres } from "../harness/postgres.ts";
import { needs } from "../harness/programs.ts";
import { quota } from "../harness/redis-limiter.ts";
import { suiteScene, volley } from "../harness/scene.ts";
import { PATIENT, running, urls } from "./rig.ts";

/** In an order that their references allow. */
const TABLES = ["revision", "tenant_revisions", "tenants", "keys", "key_secrets", "counters"];

describe.runIf(needs("postgres", "redis-server"))("when Postgres goes back in time", () => {
  const scene = suiteScene({ mode: "production", gateways: 2, config: { redis: PATIENT } });
  /** One transaction. */
  const forEachTable = (...steps: ((table: string) => string)[]) =>
    queryPostgres(scene.databaseUrl, steps.flatMap((step) => TABLES.map(step)).join(";"));
  const restore = () =>
    forEachTable(
      (table) => `delete from ${table}`,
      (table) => `insert into ${table} select * from saved_${table}`,
      (table) => `drop table saved_${table}`,
    );
  const rush = ({ key }) => volley(urls(scene), 10, { key });

  /** A key from before the backup, whose tenant changes after it, and a key from after it. */
  async function writeAroundBackup() {
    const kept = await scene.makeKey({ limits: [quota(25)] });
    await forEachTable((table) => `create table saved_${table} as select * from ${table}`);
    const lost = await scene.makeKey();
    await scene.admin("PATCH", `/v1/keys/${kept.id}`, { name: "renamed" });
    for (const made of [kept, lost]) expect(await rush(made)).toEqual({ 200: 10 });
    return { kept, lost };
  }

  async function expectRevocationHolds(made) {
    const revoked = await scene.admin("POST", `/v1/keys/${made.id}/revoke`, {});
    expect(revoked.json.propagated).toBe(true);
    expect(await rush(made)).toEqual({ key_revoked: 10 });
  }

  test("running gateways drop the keys that it lost, and hear the next revocation", async () => {
    const { kept, lost } = await writeAroundBackup();
    const ages = () => running(scene).map((one) => one.metric("tollgate_revision_age_seconds"));
    const writtenAt = performance.now();
    // Until both have polled since the last write.
    await expect
      .poll(async () => {
        const elapsed = (performance.now() - writtenAt) / 1000;
        return (await Promise.all(ages())).every((age) => age < elapsed);
      })
      .toBe(true);
    await restore();
    await expect.poll(() => rush(lost)).toEqual({ key_invalid: 10 });
    // Redis still knows of the spend.
    expect(await volley(urls(scene), 20, { key: kept.key })).toEqual({
      200: 15,
      quota_exceeded: 5,
    });
    await expectRevocationHolds(kept);
  });

  test("a gateway that starts afterwards does not believe what Redis kept", async () => {
    const { kept, lost } = await writeAroundBackup();
    await Promise.all(running(scene).map((gateway) => gateway.stop()));
    await restore();
    const late = await scene.addGateway();
    expect(await rush(lost)).toEqual({ key_invalid: 10 });
    expect(await rush(kept)).toEqual({ 200: 10 });
    await expectRevocationHolds(kept);
    await late.waitForOutput(/Postgres has lost writes/);
  });
});
