import { Agent } from "node:http";
import { generateKey } from "@tollgate/shared/keys/format";
import { afterAll, describe, expect, test } from "vitest";
import { createDatabase } from "../harness/postgres.ts";
import { needs } from "../harness/programs.ts";
import { startRedis } from "../harness/redis.ts";
import { quota } from "../harness/redis-limiter.ts";
import { outcome, suiteScene, tally, volley } from "../harness/scene.ts";
import { bystander, expectCleanLogs, expectExactUsage } from "./rig.ts";
import { tapPostgres } from "./tap.ts";

const LOOKUPS_PER_SECOND = 10;
const UNKNOWN_PER_MINUTE = 100;
const CLIENTS = 100;

describe.runIf(needs("postgres", "redis-server"))("between a gateway and Postgres", () => {
  let database: Awaited<ReturnType<typeof createDatabase>>;
  let redis: Awaited<ReturnType<typeof startRedis>>;
  let tap: Awaited<ReturnType<typeof tapPostgres>>;
  afterAll(() => Promise.all([tap?.stop(), database?.drop(), redis?.stop()]));
  const scene = suiteScene(async () => {
    [database, redis] = await Promise.all([createDatabase(), startRedis({ password: "hunter22" })]);
    tap = await tapPostgres(database.url);
    const config = {
      redis: { timeout: "5s" },
      trustedProxies: ["127.0.0.1/32"],
      keys: { lookupsPerSecond: LOOKUPS_PER_SECOND, unknownPerMinute: UNKNOWN_PER_MINUTE },
    };
    return { mode: "production", databaseUrl: tap.url, redisUrl: redis.url, config };
  });

  const unknownKeys = (count: number) =>
    Array.from({ length: count }, () => generateKey("tg", "live"));

  /** Presents each key once, and says how many queries that took and how many were allowed. */
  async function flood(keys: string[], addressOf: (n: number) => string) {
    const agent = new Agent({ keepAlive: true, maxSockets: CLIENTS });
    const [startedAt, before] = [performance.now(), tap.keyLookups];
    const answers = await Promise.all(
      keys.map((key, n) =>
        scene.call("/", { key, agent, headers: { "x-forwarded-for": addressOf(n) } }),
      ),
    ).finally(() => agent.destroy());
    const seconds = (performance.now() - startedAt) / 1000;
    const allowed = Math.ceil(seconds * LOOKUPS_PER_SECOND) + 1;
    return { outcomes: tally(answers.map(outcome)), queries: tap.keyLookups - before, allowed };
  }

  test("a flood of unknown keys from one address soon makes no query at all", async () => {
    const { outcomes, queries, allowed } = await flood(unknownKeys(1000), () => "192.0.2.1");
    expect(Object.keys(outcomes).sort()).toEqual(["ip_blocked", "key_invalid"]);
    expect(outcomes.key_invalid).toBeLessThanOrEqual(UNKNOWN_PER_MINUTE + CLIENTS);
    expect(queries).toBeGreaterThan(0);
    expect(queries).toBeLessThanOrEqual(allowed);
    expect(await flood(unknownKeys(200), () => "192.0.2.1")).toMatchObject({
      outcomes: { ip_blocked: 200 },
      queries: 0,
    });
  });

  test("a flood from many addresses keeps to the query rate, and harms no valid key", async () => {
    const { key: newcomer } = await scene.makeKey();
    const load = await bystander(scene);
    const keys = [...unknownKeys(1000), newcomer, ...unknownKeys(1000)];
    const { outcomes, queries, allowed } = await flood(keys, (n) => `198.51.100.${n % 250}`);
    expect(outcomes).toEqual({ 200: 1, key_invalid: 2000 });
    expect(queries).toBeGreaterThan(0);
    expect(queries).toBeLessThanOrEqual(allowed);
    expect(Object.keys(await load.stop())).toEqual(["200"]);
    expectCleanLogs(scene, [...keys.slice(990, 1010), load.key]);
  });

  test("a usage batch whose answer is lost counts once, in usage and in the quota", async () => {
    const { key, tenant } = await scene.makeKey({ limits: [quota(50)] });
    await expectExactUsage(scene);
    tap.answersToLose = 2;
    expect(await volley([scene.url], 20, { key })).toEqual({ 200: 20 });
    await expect.poll(() => tap.answersToLose).toBe(0);
    await expectExactUsage(scene, tenant);
    await redis.command("FLUSHALL");
    expect(await volley([scene.url], 40, { key })).toEqual({ 200: 30, quota_exceeded: 10 });
  });
});
