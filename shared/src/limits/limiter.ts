/**
 * Decides whether a request fits its limits, and charges it.
 *
 * With Redis, the requests of one event-loop turn share script calls, and identical ones share an
 * entry in one. Every answer is copied into the memory engine. When Redis is down, `local` carries on
 * from that copy and `deny` answers 503; neither waits. Without Redis, the memory engine is all.
 *
 * Postgres is told only what was settled, so its totals never pass the truth, and raising an engine
 * to them is always safe.
 */
import type { Logger } from "../log.ts";
import type { RedisLink } from "../redis/link.ts";
import { type HeaderList, isRefusal, Refusal } from "../refusal.ts";
import { type Account, asCurrent, counterAt } from "./account.ts";
import { headersFor, refusalFor, shadowedAt, stateOf } from "./answers.ts";
import { Deltas } from "./deltas.ts";
import type { Tally } from "./engine.ts";
import { Leases } from "./leases.ts";
import { MemoryEngine } from "./memory-engine.ts";
import { RedisEngine } from "./redis-engine.ts";
import { MAX_COST } from "./schema.ts";
import { Seeder } from "./seeder.ts";
import type { AccountState, Counter, Grant, Ledger, Verdict } from "./types.ts";

export interface LimiterParts {
  redis: RedisLink | undefined;
  ledger: Ledger;
  onRedisDown: "local" | "deny";
  log: Logger;
  /** Unix milliseconds, for tests. It replaces Redis's clock too. */
  now?: () => number;
}

/** No method rejects. */
export interface Limiter {
  /**
   * `current` vouches that the account was read from Postgres after the request began. It is then
   * never stale, so that constant admin writes cannot starve a tenant.
   */
  charge(account: Account, cost: number, current?: boolean): Verdict | Promise<Verdict>;
  /** What is used and left, free of charge. */
  read(account: Account, current?: boolean): Promise<AccountState | Refusal | "stale">;
  /** Makes accounts read before `revision` stale. False if Redis could not be told. */
  raiseRevision(tenant: string, revision: number): Promise<boolean>;
  /** Hands over what was settled since the last call, to be added to Postgres. */
  takeSpent(): Counter[];
  /** Lifts counters that are behind these totals from Postgres. */
  raise(totals: Counter[]): void;
  /** Resolves once every settlement so far is visible to `takeSpent`. */
  idle(): Promise<void>;
  /** Call before closing the Redis link. */
  close(): Promise<void>;
}

type Outcome = Tally | Refusal | "stale";

/** Identical requests that wait for the end of this turn. */
interface Entry {
  account: Account;
  cost: number;
  waiters: ((verdict: Verdict) => void)[];
}

const MAX_SEEDS = 3;
/**
 * So many accounts are sent without waiting for the end of the turn. Redis then works on them while
 * this process reads the next requests, where otherwise each would wait for the other.
 */
const ACCOUNTS_PER_CALL = 32;

function unavailable(): Refusal {
  const detail = "Limits cannot be checked at the moment. Retry shortly.";
  return new Refusal("store_unavailable", detail, ["Retry-After", "1"]);
}

function isCost(cost: number): boolean {
  return Number.isInteger(cost) && cost >= 0 && cost <= MAX_COST;
}

class Admission implements Grant {
  readonly headers: Readonly<HeaderList>;
  readonly shadowed: readonly string[];
  private settled = false;

  constructor(
    private readonly limiter: EngineLimiter,
    private readonly account: Account,
    private readonly charged: number,
    private readonly tally: Tally,
    position: number,
  ) {
    this.headers = headersFor(account, charged, tally, position + 1);
    this.shadowed = shadowedAt(account, charged, tally, position);
  }

  settle(cost: number): void {
    if (this.settled) return;
    this.settled = true;
    this.limiter.settle(this.account, this.tally, this.charged, isCost(cost) ? cost : this.charged);
  }
}

class EngineLimiter implements Limiter {
  private readonly leases = new Leases();
  private readonly spent: Deltas;
  private readonly memory: MemoryEngine;
  private readonly memorySeeder: Seeder;
  private readonly shared: { engine: RedisEngine; seeder: Seeder } | undefined;
  private readonly fallsBack: boolean;
  private entries = new Map<string, Entry[]>();

  constructor({ redis, ledger, onRedisDown, log, now }: LimiterParts) {
    this.spent = new Deltas(log);
    this.memory = new MemoryEngine(this.leases, now ?? Date.now);
    this.memorySeeder = new Seeder(this.memory, ledger, log);
    this.fallsBack = !redis || onRedisDown === "local";
    if (!redis) return;
    const engine = new RedisEngine(redis, this.leases, log, now);
    const seeder = new Seeder(engine, ledger, log, this.fallsBack ? this.memory : undefined);
    redis.beforeRecovery(async () => seeder.distrust());
    this.shared = { engine, seeder };
  }

  charge(account: Account, cost: number, current = false): Verdict | Promise<Verdict> {
    if (current) return this.charge(asCurrent(account), cost);
    if (!isCost(cost)) {
      return new Refusal("request_invalid", `A cost is a whole number from 0 to ${MAX_COST}.`);
    }
    if (account.tenant === undefined && account.rules.length === 0) {
      const tally = { admitted: 1, now: 0, readings: [], engine: this.memory };
      return new Admission(this, account, cost, tally, 0);
    }
    if (this.shared?.engine.serves(account)) {
      return new Promise((resolve) => this.entryFor(account, cost).waiters.push(resolve));
    }
    const outcome = this.decideLocally(account, cost, 1);
    return outcome instanceof Promise
      ? outcome.then((seeded) => this.verdict(account, cost, seeded, 0))
      : this.verdict(account, cost, outcome, 0);
  }

  async read(account: Account, current = false): Promise<AccountState | Refusal | "stale"> {
    const outcome = await this.decide(current ? asCurrent(account) : account, 0, 0);
    return outcome === "stale" || isRefusal(outcome) ? outcome : stateOf(account, outcome);
  }

  async raiseRevision(tenant: string, revision: number): Promise<boolean> {
    this.memory.raise(tenant, revision, []);
    return !this.shared || (await this.shared.engine.raise(tenant, revision, [])) !== undefined;
  }

  takeSpent(): Counter[] {
    return this.spent.take();
  }

  raise(totals: Counter[]): void {
    for (const total of totals) {
      // The copy in memory is what Redis last reported, which is seldom behind. If Redis has lost
      // data since, the next charge shows it, and the flush after that raises it.
      if (this.fallsBack && this.memory.used(total) >= total.used) continue;
      if (this.fallsBack) this.memory.raise(total.tenant, 0, [total]);
      void this.shared?.engine.raise(total.tenant, 0, [total]);
    }
  }

  async idle(): Promise<void> {
    await this.shared?.engine.drain();
  }

  async close(): Promise<void> {
    this.memorySeeder.close();
    this.shared?.seeder.close();
    await this.shared?.engine.close();
  }

  settle(account: Account, tally: Tally, charged: number, cost: number): void {
    if (account.concurrent) this.release(account);
    const { tenant, rules } = account;
    if (tenant === undefined) return;
    for (const rule of rules) {
      if (!rule.durable) continue;
      const { id, expiresAt } = counterAt(rule, tally.now);
      const change = { tenant, id, expiresAt, used: cost - charged };
      if (change.used !== 0 && this.fallsBack) this.memory.adjust(change);
      if (change.used === 0 || tally.engine !== this.shared?.engine) this.spent.add(change, cost);
      // Were Postgres to hear first, a raise could add the difference before this does.
      else void this.shared.engine.adjust(change).then(() => this.spent.add(change, cost));
    }
  }

  private release(account: Account): void {
    for (const lease of this.leases.of(account)) {
      lease.held = Math.max(0, lease.held - 1);
      if (lease.recordedUntil > 0) {
        lease.freed++;
        this.shared?.engine.renew(lease);
      }
      this.leases.tidy(lease);
    }
  }

  private entryFor(account: Account, cost: number): Entry {
    if (this.entries.size === 0) setImmediate(() => this.dispatch());
    const alike = this.entries.get(account.text);
    if (!alike && this.entries.size === ACCOUNTS_PER_CALL) this.dispatch();
    let entry = alike?.find((other) => other.cost === cost);
    if (!entry) {
      entry = { account, cost, waiters: [] };
      if (alike) alike.push(entry);
      else this.entries.set(account.text, [entry]);
    }
    return entry;
  }

  private dispatch(): void {
    const { entries } = this;
    this.entries = new Map();
    for (const alike of entries.values()) {
      for (const { account, cost, waiters } of alike) {
        void this.decide(account, cost, waiters.length).then((outcome) => {
          let verdict: Verdict | undefined;
          waiters.forEach((resolve, position) => {
            // Once one is refused the rest are too, in the same words.
            if (!isRefusal(verdict)) verdict = this.verdict(account, cost, outcome, position);
            resolve(verdict);
          });
        });
      }
    }
    this.shared?.engine.flush();
  }

  private verdict(account: Account, cost: number, outcome: Outcome, position: number): Verdict {
    if (outcome === "stale" || isRefusal(outcome)) return outcome;
    return position < outcome.admitted
      ? new Admission(this, account, cost, outcome, position)
      : refusalFor(account, cost, outcome);
  }

  private async decide(account: Account, cost: number, count: number): Promise<Outcome> {
    if (!this.shared?.engine.serves(account)) return this.decideLocally(account, cost, count);
    const { engine, seeder } = this.shared;
    const { tenant } = account;
    const checking = tenant === undefined ? undefined : seeder.check(tenant);
    let seeded = checking ? await checking : true;

    for (let seeds = 0; engine.serves(account); seeds++) {
      const outcome = await engine.charge(account, cost, count);
      if (typeof outcome !== "string") {
        if (this.fallsBack) this.memory.observe(account, cost, outcome);
        return outcome;
      }
      if (outcome === "stale") return outcome;
      if (outcome === "down") break;
      if (outcome === "failed" || tenant === undefined || !seeded || seeds === MAX_SEEDS) {
        return unavailable();
      }
      seeded = await seeder.seed(tenant);
    }
    return this.decideLocally(account, cost, count);
  }

  private decideLocally(account: Account, cost: number, count: number): Outcome | Promise<Outcome> {
    if (!this.fallsBack) return unavailable();
    const outcome = this.memory.charge(account, cost, count);
    if (outcome !== "unknown") return outcome;
    return this.memorySeeder.seed(account.tenant ?? "").then(() => {
      const second = this.memory.charge(account, cost, count);
      return second === "unknown" ? unavailable() : second;
    });
  }
}

export function createLimiter(parts: LimiterParts): Limiter {
  return new EngineLimiter(parts);
}
