import { LRUCache } from "lru-cache";
import { describeError } from "../errors.ts";
import type { Logger } from "../log.ts";
import { REWOUND } from "../store/rewind.ts";
import type { Engine } from "./engine.ts";
import { MAX_TENANTS } from "./memory-engine.ts";
import type { Books, Ledger } from "./types.ts";

const RETRY_MS = 1000;

/** Brings an engine's revision and durable counters for a tenant up to what Postgres holds. */
export class Seeder {
  private running = new Map<string, Promise<boolean>>();
  private readonly checked = new LRUCache<string, true>({ max: MAX_TENANTS });
  /** Set while the ledger is failing: the next try. */
  private retry: NodeJS.Timeout | undefined;
  private closed = false;

  /** `mirror` is given the same totals, but is not declared seeded by them. */
  constructor(
    private readonly engine: Engine,
    private readonly ledger: Ledger,
    private readonly log: Logger,
    private readonly mirror?: Engine,
  ) {}

  /** Whether the ledger's totals reached the engine. One read is in flight per tenant. */
  seed(tenant: string): Promise<boolean> {
    const { running } = this;
    let seeding = running.get(tenant);
    if (!seeding) {
      seeding = this.transfer(tenant).then((done) => {
        running.delete(tenant);
        if (done && running === this.running) this.checked.set(tenant, true);
        return done;
      });
      running.set(tenant, seeding);
    }
    return seeding;
  }

  /**
   * What a charge must wait for, if anything. Redis may know a tenant and yet be behind, so each is
   * compared with the ledger once. That is put off while the ledger fails.
   */
  check(tenant: string): Promise<boolean> | undefined {
    return this.retry || this.checked.get(tenant) ? undefined : this.seed(tenant);
  }

  /** Every tenant is to be checked again, by a read that starts after this. */
  distrust(): void {
    this.checked.clear();
    this.running = new Map();
  }

  close(): void {
    this.closed = true;
    clearTimeout(this.retry);
  }

  private async transfer(tenant: string): Promise<boolean> {
    const before = await this.engine.raise(tenant, 0, []);
    if (!before) return false;
    try {
      const { revision, counters } = await this.read(tenant, before.revision);
      void this.mirror?.raise(tenant, revision, counters);
      return (await this.engine.raise(tenant, revision, counters, before.marker)) !== undefined;
    } catch (error) {
      if (this.retry) return false;
      this.log.warn({ error: describeError(error) }, "cannot read limit counters from Postgres");
      this.watchLedger(tenant);
      return false;
    }
  }

  private async read(tenant: string, seen: number): Promise<Books> {
    const books = await this.ledger.read(tenant);
    if (books.revision >= seen) return books;
    // A revision reaches an engine only once Postgres has committed it, so Postgres has lost it.
    if (await this.ledger.overtake(seen)) this.log.error({ tenant }, REWOUND);
    return this.ledger.read(tenant);
  }

  private watchLedger(tenant: string): void {
    if (this.closed) return;
    this.retry = setTimeout(() => {
      this.ledger.read(tenant).then(
        () => {
          this.retry = undefined;
        },
        () => this.watchLedger(tenant),
      );
    }, RETRY_MS).unref();
  }
}
