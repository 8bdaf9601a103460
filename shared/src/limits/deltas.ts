import type { Logger } from "../log.ts";
import type { Counter } from "./types.ts";

const MAX_DELTAS = 500_000;

/** Changes to durable counters, summed by counter until someone takes them. */
export class Deltas {
  private byTenant = new Map<string, Map<string, Counter>>();
  private size = 0;
  private overflowed = false;

  constructor(
    private readonly log: Logger,
    private readonly max = MAX_DELTAS,
  ) {}

  add({ tenant, id, expiresAt }: Omit<Counter, "used">, used: number): void {
    if (used === 0) return;
    const counters = this.byTenant.get(tenant);
    const counter = counters?.get(id);
    if (counter) counter.used += used;
    else if (this.size < this.max) {
      this.size++;
      this.byTenant.set(tenant, (counters ?? new Map()).set(id, { tenant, id, used, expiresAt }));
    } else if (!this.overflowed) {
      this.overflowed = true;
      this.log.error({ max: this.max }, "too many unwritten counters; dropping further ones");
    }
  }

  take(): Counter[] {
    const taken = [...this.byTenant.values()].flatMap((counters) => [...counters.values()]);
    this.byTenant = new Map();
    this.size = 0;
    this.overflowed = false;
    return taken;
  }
}
