import { randomUUID } from "node:crypto";
import { compileAccount } from "@tollgate/shared/limits/account";
import { createLimiter } from "@tollgate/shared/limits/limiter";
import { createLogger } from "@tollgate/shared/log";
import { connectRedis } from "@tollgate/shared/redis/link";
import { onTestFinished } from "vitest";

/** Stands in for Postgres: a revision and running totals for each tenant. */
export function memoryLedger() {
  const totals = new Map();
  const ledger = {
    revisions: new Map<string, number>(),
    reads: 0,
    failing: false,
    /** Runs once, between taking a snapshot and answering with it. */
    duringRead: undefined as (() => Promise<unknown>) | undefined,
    async read(tenant: string) {
      ledger.reads++;
      if (ledger.failing) throw new Error("Postgres is down");
      const counters = [...totals.values()].filter((counter) => counter.tenant === tenant);
      const snapshot = { revision: ledger.revisions.get(tenant) ?? 1, counters };
      const pause = ledger.duringRead;
      ledger.duringRead = undefined;
      await pause?.();
      return snapshot;
    },
    async overtake(seen: number) {
      for (const tenant of ledger.revisions.keys()) ledger.revisions.set(tenant, seen + 1);
      return true;
    },
    /** What a gateway does each second. */
    async record(limiter) {
      await limiter.idle();
      const raised = limiter.takeSpent().map((spent) => {
        const id = `${spent.tenant} ${spent.id}`;
        totals.set(id, { ...spent, used: (totals.get(id)?.used ?? 0) + spent.used });
        return totals.get(id);
      });
      limiter.raise(raised);
      await limiter.idle();
    },
  };
  return ledger;
}

/** A limiter on Redis, or without `url` in memory, that is closed when the test ends. */
export async function openLimiter(url: string | undefined, options = {}) {
  const { timeout = 5000, keyPrefix = "tollgate:", ledger = memoryLedger(), ...rest } = options;
  const lines: string[] = [];
  const log = createLogger("info", { write: (line) => void lines.push(line) });
  const link = url ? await connectRedis(url, { keyPrefix, timeout }, log) : undefined;
  const limiter = createLimiter({ redis: link, ledger, onRedisDown: "local", log, ...rest });
  onTestFinished(async () => {
    await limiter.close();
    await link?.close();
  });
  const burst = (account, count: number, cost = 1) =>
    Promise.all(Array.from({ length: count }, () => limiter.charge(account, cost)));
  return {
    limiter,
    link,
    ledger,
    lines,
    burst,
    /** Sends requests at once, ends those admitted, and counts them. */
    async admit(account, count: number, cost = 1) {
      const grants = (await burst(account, count, cost)).filter(isGrant);
      for (const grant of grants) grant.settle(cost);
      return grants.length;
    },
    /** How much of each limit is used. */
    used: async (account) => (await limiter.read(account)).limits?.map(({ used }) => used),
  };
}

/** A new tenant. Call the result for its account under these limits. */
export function newTenant(id: string = randomUUID()) {
  const account = (planLimits, { key, route, ...changes } = {}) => {
    const terms = { revision: 1, createdRevision: 1, limits: [], resets: {}, creditsGranted: null };
    return compileAccount({ tenant: { id, ...terms, ...changes }, planLimits, key, route });
  };
  return Object.assign(account, { id });
}

export const isGrant = (verdict) => typeof verdict.settle === "function";

export function header({ headers }, name: string) {
  const at = headers.indexOf(name);
  return at < 0 ? undefined : headers[at + 1];
}

export const bucket = (limit, per, more = {}) => ({
  name: "rate",
  type: "bucket",
  limit,
  per,
  ...more,
});
export const sliding = (limit, per, more = {}) => ({
  name: "span",
  type: "window",
  limit,
  per,
  ...more,
});
export const quota = (limit, per = "month", more = {}) => ({
  name: "quota",
  type: "quota",
  limit,
  per,
  ...more,
});
export const slots = (limit, more = {}) => ({ name: "slots", type: "concurrency", limit, ...more });
