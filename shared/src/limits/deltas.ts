import type { Logger } from "../log.ts";
import type { Counter } from "./types.ts";

const MAX_DELTAS = 500_000;

/** Changes to durable counters, summed by counter until someone takes them. */
export class Deltas {
  /** Most tenants move one counter, which is then found without building a name for it. */
  private firsts = new Map<string, Counter>();
  private others = new Map<string, Counter>();
  private overflowed = false;

  constructor(
    private readonly log: Logger,
    private readonly max = MAX_DELTAS,
  ) {}

  add({ tenant, id, expiresAt }: Omit<Counter, "used">, used: number): void {
    if (used === 0) return;
    const first = this.firsts.get(tenant);
    const counters = first && first.id !== id ? this.others : this.firsts;
    const name = counters === this.firsts ? tenant : `${tenant} ${id}`;
    const counter = counters === this.firsts ? first : counters.get(name);
    if (counter) counter.used += used;
    else if (this.firsts.size + this.others.size < this.max) {
      counters.set(name, { tenant, id, used, expiresAt });
    } else if (!this.overflowed) {
      this.overflowed = true;
      this.log.error({ max: this.max }, "too many unwritten counters; dropping further ones");
    }
  }

  take(): Counter[] {
    const taken = [...this.firsts.values(), ...this.others.values()];
    this.firsts = new Map();
    this.others = new Map();
    this.overflowed = false;
    return taken;
  }
}
