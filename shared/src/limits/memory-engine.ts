import { LRUCache } from "lru-cache";
import { type Account, counterAt, type Rule } from "./account.ts";
import { type Engine, roomFor, type Standing, type Tally, takenBy } from "./engine.ts";
import { LEASE_MS, type Leases } from "./leases.ts";
import { add, advance, type Count, NO_COUNT, readingOf } from "./meters.ts";
import type { Counter } from "./types.ts";

export const MAX_TENANTS = 100_000;
export const MAX_ADDRESSES = 100_000;
const FIRST_SWEEP = 32;

/** The twin of one Redis hash. */
interface Home extends Standing {
  counts: Map<string, Count>;
  /** Expired counts are dropped when there are this many. */
  sweepAt: number;
}

/** The engine of embedded mode, and of a gateway that has lost Redis. */
export class MemoryEngine implements Engine {
  // Apart, so that a flood of addresses evicts only addresses.
  private readonly tenants = new LRUCache<string, Home>({ max: MAX_TENANTS });
  private readonly addresses = new LRUCache<string, Home>({ max: MAX_ADDRESSES });
  private markers = 0;

  constructor(
    private readonly leases: Leases,
    private readonly clock: () => number,
  ) {}

  charge(account: Account, cost: number, count: number): Tally | "stale" | "unknown" {
    const home = this.homeOf(account);
    if (account.revision < home.revision && !account.current) return "stale";
    if (account.tenant !== undefined && !home.seeded) return "unknown";
    home.revision = Math.max(home.revision, account.revision);

    const now = this.clock();
    let admitted = count;
    const loaded = account.rules.map((rule) => {
      const counter = rule.durable ? counterAt(rule, now) : undefined;
      const before = advance(rule, home.counts.get(counter?.id ?? rule.field), now);
      // A concurrency count holds only what other gateways were last seen to use.
      const own = rule.kind === "concurrency" ? this.leases.held(account.home, rule.field) : 0;
      const used = before.used + own;
      if (!rule.shadow) admitted = Math.min(admitted, roomFor(rule, used, cost));
      return { rule, counter, before, used };
    });
    const readings = loaded.map(({ rule, counter, before, used }) => {
      const taken = takenBy(rule, used, cost, admitted);
      let after = before;
      if (taken > 0 && rule.kind !== "concurrency") {
        after = counter ? durable(counter, used + taken) : add(rule, before, taken, now);
        this.store(home, counter?.id ?? rule.field, after);
      }
      return readingOf(rule, used, after, cost, now);
    });
    if (account.concurrent && admitted > 0) {
      for (const lease of this.leases.of(account)) lease.held += admitted;
    }
    return { admitted, now, readings, engine: this };
  }

  used({ tenant, id }: Counter): number {
    return this.tenants.peek(tenant)?.counts.get(id)?.used ?? 0;
  }

  adjust(change: Counter): void {
    const home = this.home(this.tenants, change.tenant);
    const used = (home.counts.get(change.id)?.used ?? 0) + change.used;
    this.store(home, change.id, durable(change, Math.max(0, used)));
  }

  raise(tenant: string, revision: number, counters: readonly Counter[], marker?: number): Standing {
    const home = this.home(this.tenants, tenant);
    home.revision = Math.max(home.revision, revision);
    for (const counter of counters) {
      if (counter.used <= (home.counts.get(counter.id)?.used ?? 0)) continue;
      this.store(home, counter.id, durable(counter, counter.used));
    }
    home.seeded ||= marker === home.marker;
    return { marker: home.marker, seeded: home.seeded, revision: home.revision };
  }

  /** Takes over what Redis reported, to continue from there if Redis goes down. */
  observe(account: Account, cost: number, tally: Tally): void {
    const home = this.homeOf(account);
    home.revision = Math.max(home.revision, account.revision);
    home.seeded = true;
    const now = this.clock();
    const { rules } = account;
    for (let index = 0; index < rules.length; index++) {
      const rule = rules[index] as Rule;
      const reading = tally.readings[index];
      if (!reading) continue;
      const counter = rule.durable ? counterAt(rule, tally.now) : undefined;
      const field = counter?.id ?? rule.field;
      // Changed in place. A new count for each request would live long enough to be promoted.
      const stored = home.counts.get(field);
      const count = stored ?? durable({ expiresAt: null }, 0);
      count.used = reading.used + takenBy(rule, reading.used, cost, tally.admitted);
      if (counter) {
        count.expires = counter.expiresAt ?? Number.POSITIVE_INFINITY;
      } else if (rule.kind === "concurrency") {
        count.used = Math.max(0, count.used - this.leases.held(account.home, rule.field));
        count.expires = now + LEASE_MS;
      } else {
        count.expires = now + reading.resetIn;
        count.at = now;
        count.part = 0;
        // Redis reports a window's total and not its slices, so all of it leaves with the last.
        if (rule.kind === "window") count.slices = [[count.expires - rule.span, count.used]];
      }
      if (!stored) this.store(home, field, count);
    }
  }

  private homeOf({ tenant, home }: Account): Home {
    return tenant === undefined ? this.home(this.addresses, home) : this.home(this.tenants, tenant);
  }

  private home(homes: LRUCache<string, Home>, name: string): Home {
    let home = homes.get(name);
    if (!home) {
      const marker = ++this.markers;
      home = { marker, seeded: false, revision: 0, counts: new Map(), sweepAt: FIRST_SWEEP };
      homes.set(name, home);
    }
    return home;
  }

  private store(home: Home, field: string, count: Count): void {
    home.counts.set(field, count);
    if (home.counts.size < home.sweepAt) return;
    const now = this.clock();
    for (const [name, { expires }] of home.counts) if (expires <= now) home.counts.delete(name);
    home.sweepAt = Math.max(FIRST_SWEEP, home.counts.size * 2);
  }
}

function durable({ expiresAt }: Pick<Counter, "expiresAt">, used: number): Count {
  const expires = expiresAt ?? Number.POSITIVE_INFINITY;
  return { expires, used, at: 0, part: 0, slices: NO_COUNT.slices };
}
