import { statusOf, type Visit } from "../visit.ts";

const HOUR = 3_600_000;

/** One key's traffic on one route in one hour, since the last flush. Times are Unix milliseconds. */
export interface UsageRow {
  tenant: string;
  key: string;
  route: string;
  start: number;
  requests: number;
  cost: number;
  refused: number;
  refusals: Record<string, number>;
  statuses: Record<string, number>;
  shadowed: Record<string, number>;
  bytesIn: number;
  bytesOut: number;
  latencyMsSum: number;
  latencyMsMax: number;
  /** Of the last admitted request; 0 and empty without one. */
  lastUsedAt: number;
  lastAddress: string;
}

const STATUS_CLASSES = Array.from({ length: 10 }, (_, digit) => `${digit}xx`);

/** Shared by all rows until they count something, since most count no refusal. */
export const NO_COUNTS: Record<string, number> = Object.freeze({});

function counted(counts: Record<string, number>, name: string): Record<string, number> {
  const own = counts === NO_COUNTS ? {} : counts;
  // A limit may be named `constructor`.
  own[name] = Object.hasOwn(own, name) ? (own[name] as number) + 1 : 1;
  return own;
}

/**
 * Sums requests until they are written. Past `capacity` rows, new rows lose their key, which keeps
 * each tenant's bill whole in far fewer rows. Past twice that, requests are dropped and reported.
 */
export class UsageBuffer {
  #rows = new Map<string, UsageRow>();

  constructor(
    private readonly capacity: number,
    private readonly onDrop: () => void,
  ) {}

  get size(): number {
    return this.#rows.size;
  }

  /** `cost` is what an admitted request was finally charged. */
  add(visit: Visit, cost: number, latencyMs: number, now: number): void {
    const { caller, route, grant, exchange } = visit;
    if (!caller || !route || !(grant || exchange.refusal)) return;
    const { tenant, key } = caller;
    const row = this.#row(tenant.id, key?.id ?? "", route.name, now - (now % HOUR));
    if (!row) {
      this.onDrop();
      return;
    }

    if (!grant) {
      row.refused++;
      row.refusals = counted(row.refusals, exchange.refusal as string);
      return;
    }
    row.requests++;
    row.cost += cost;
    row.statuses = counted(
      row.statuses,
      STATUS_CLASSES[Math.floor(statusOf(exchange) / 100)] as string,
    );
    for (const name of grant.shadowed) row.shadowed = counted(row.shadowed, name);
    row.bytesIn += exchange.bytesIn;
    row.bytesOut += exchange.bytesOut;
    row.latencyMsSum += latencyMs;
    row.latencyMsMax = Math.max(row.latencyMsMax, latencyMs);
    row.lastUsedAt = now;
    row.lastAddress = visit.address;
  }

  take(): UsageRow[] {
    const rows = [...this.#rows.values()];
    this.#rows = new Map();
    return rows;
  }

  #row(tenant: string, key: string, route: string, start: number): UsageRow | undefined {
    // A key's first row goes under its bare id, which spares most requests building a name.
    let id = key || `${tenant} `;
    let row = this.#rows.get(id);
    if (row && (row.route !== route || row.start !== start)) {
      id = `${id} ${route} ${start / HOUR}`;
      row = this.#rows.get(id);
    }
    if (row) return row;
    if (key && this.size >= this.capacity) return this.#row(tenant, "", route, start);
    if (this.size >= 2 * this.capacity) return undefined;
    row = {
      tenant,
      key,
      route,
      start,
      requests: 0,
      cost: 0,
      refused: 0,
      refusals: NO_COUNTS,
      statuses: NO_COUNTS,
      shadowed: NO_COUNTS,
      bytesIn: 0,
      bytesOut: 0,
      latencyMsSum: 0,
      latencyMsMax: 0,
      lastUsedAt: 0,
      lastAddress: "",
    };
    this.#rows.set(id, row);
    return row;
  }
}
