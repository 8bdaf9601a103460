import type { Logger } from "../log.ts";
import type { RedisLink } from "../redis/link.ts";
import { type Account, counterAt, tenantHome } from "./account.ts";
import { Deltas } from "./deltas.ts";
import type { Engine, Reading, Setback, Standing, Tally } from "./engine.ts";
import { LEASE_MS, type Lease, type Leases, RENEW_MS } from "./leases.ts";
import { ScriptQueue } from "./script.ts";
import type { Counter } from "./types.ts";

const STALE = -1;
const UNKNOWN = -2;
const COUNTERS_PER_RAISE = 64;
const NO_LEASES: readonly Lease[] = [];

/** The engine that gateways share: operations.lua, seen from this side. */
export class RedisEngine implements Engine {
  private readonly script: ScriptQueue;
  /** Leases and corrections that are queued and not yet sent, so that more can join them. */
  private readonly renewing = new Set<Lease>();
  private readonly adjusting = new Map<string, { change: Counter; done: Promise<void> }>();
  /** Refunds that Redis missed. A missed surcharge needs no memory: `raise` makes up for it. */
  private readonly refunds: Deltas;
  private readonly timer: NodeJS.Timeout;

  constructor(
    private readonly link: RedisLink,
    private readonly leases: Leases,
    log: Logger,
    clock: (() => number) | undefined,
  ) {
    this.script = new ScriptQueue(link, log, clock);
    this.refunds = new Deltas(log);
    this.timer = setInterval(() => this.catchUp(), RENEW_MS).unref();
    link.beforeRecovery(() => {
      this.catchUp();
      return this.drain();
    });
  }

  serves({ home }: Account): boolean {
    return this.link.up || this.link.serves(this.link.key(home));
  }

  charge(account: Account, cost: number, count: number): Promise<Tally | Setback> {
    // Renewed first, so that Redis counts this process's slots even if it has just lost them.
    if (account.concurrent) for (const lease of this.leases.of(account)) this.renew(lease);
    return new Promise((resolve) => {
      let leases = NO_LEASES;
      const answered = (admitted: number): void => {
        for (const lease of leases) {
          lease.asked -= count;
          lease.held += admitted;
        }
      };
      this.script.push({
        key: this.link.key(account.home),
        encode: () => {
          if (account.concurrent) leases = this.leases.of(account);
          for (const lease of leases) {
            lease.asked += count;
            lease.recordedUntil = performance.now() + LEASE_MS;
          }
          return `["charge",${account.text},${cost},${count}]`;
        },
        retry: () => answered(0),
        done: (answer, now) => {
          const outcome = typeof answer === "string" ? answer : this.decode(answer, now);
          answered(typeof outcome === "string" ? 0 : outcome.admitted);
          resolve(outcome);
        },
        ranUnseen: ([admitted = 0], now) => this.undo(account, admitted * cost, now),
      });
    });
  }

  adjust(change: Counter): Promise<void> {
    const id = `${change.tenant} ${change.id}`;
    const queued = this.adjusting.get(id);
    if (queued) {
      queued.change.used += change.used;
      return queued.done;
    }
    const sum = { ...change };
    const done = new Promise<void>((resolve) => {
      this.script.push({
        key: this.link.key(tenantHome(sum.tenant)),
        encode: () => {
          if (this.adjusting.get(id)?.change === sum) this.adjusting.delete(id);
          return JSON.stringify(["adjust", sum.id, sum.expiresAt ?? false, sum.used]);
        },
        done: (answer) => {
          if (answer === "down" && sum.used < 0) this.refunds.add(sum, sum.used);
          resolve();
        },
      });
    });
    this.adjusting.set(id, { change: sum, done });
    return done;
  }

  async raise(
    tenant: string,
    revision: number,
    counters: readonly Counter[],
    marker?: number,
  ): Promise<Standing | undefined> {
    // Only the last part quotes the marker, so a seed counts once all of it is in.
    for (let from = 0; ; from += COUNTERS_PER_RAISE) {
      const last = from + COUNTERS_PER_RAISE >= counters.length;
      const part = counters
        .slice(from, from + COUNTERS_PER_RAISE)
        .map(({ id, expiresAt, used }) => [id, expiresAt ?? false, used]);
      const answer = await new Promise<number[] | string>((done) => {
        const encode = (): string =>
          JSON.stringify(["raise", revision, (last && marker) || false, part]);
        this.script.push({ key: this.link.key(tenantHome(tenant)), encode, done });
      });
      if (typeof answer === "string") return undefined;
      if (last)
        return { seeded: answer[0] === 1, marker: answer[1] ?? 0, revision: answer[2] ?? 0 };
    }
  }

  /** Tells Redis how many slots this process holds now. */
  renew(lease: Lease): void {
    if (this.renewing.has(lease)) return;
    this.renewing.add(lease);
    let emptyAsOf: number | undefined;
    this.script.push({
      key: this.link.key(lease.home),
      encode: () => {
        const { field, held, asked, freed } = lease;
        this.renewing.delete(lease);
        lease.freed = 0;
        if (held > 0) lease.recordedUntil = performance.now() + LEASE_MS;
        emptyAsOf = held + asked === 0 ? lease.recordedUntil : undefined;
        return JSON.stringify(["hold", field, held, asked, freed]);
      },
      done: (answer) => {
        if (typeof answer !== "string" && emptyAsOf === lease.recordedUntil) {
          lease.recordedUntil = 0;
        }
        this.leases.tidy(lease);
      },
    });
  }

  flush(): void {
    this.script.flush();
  }

  drain(): Promise<void> {
    return this.script.drain();
  }

  /** Gives back the slots still held, so that other gateways need not wait for them to expire. */
  async close(): Promise<void> {
    clearInterval(this.timer);
    for (const lease of this.leases.all()) lease.held = 0;
    this.catchUp();
    await this.drain();
  }

  private catchUp(): void {
    for (const lease of this.leases.all()) this.renew(lease);
    for (const refund of this.refunds.take()) void this.adjust(refund);
  }

  private undo({ tenant, rules }: Account, charged: number, now: number): void {
    if (tenant === undefined || charged <= 0) return;
    for (const rule of rules) {
      if (!rule.durable) continue;
      const { id, expiresAt } = counterAt(rule, now);
      void this.adjust({ tenant, id, expiresAt, used: -charged });
    }
  }

  private decode(answer: number[], now: number): Tally | Setback {
    const admitted = answer[0] ?? 0;
    if (admitted === STALE) return "stale";
    if (admitted === UNKNOWN) return "unknown";
    const readings: Reading[] = [];
    for (let i = 1; i < answer.length; i += 3) {
      readings.push({
        used: answer[i] ?? 0,
        resetIn: answer[i + 1] ?? 0,
        retryIn: answer[i + 2] ?? 0,
      });
    }
    return { admitted, now, readings, engine: this };
  }
}
