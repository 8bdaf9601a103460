/**
 * Polls Postgres once a second for what admin writes have changed. Redis makes a change immediate;
 * this bounds staleness when Redis is down, missed the write, or came back with older data.
 */
import type { Logger } from "@tollgate/shared/log";
import type { Vault } from "@tollgate/shared/secrets/vault";
import { LOOKUP_DEADLINE_MS } from "@tollgate/shared/store/ledger";
import { overtake, REWOUND } from "@tollgate/shared/store/rewind";
import { revision, tenantRevisions } from "@tollgate/shared/store/tables/revisions";
import type { Store } from "@tollgate/shared/store/types";
import { desc, gt } from "drizzle-orm";
import { RecentChanges } from "./changes.ts";
import { loadSettings, type Settings } from "./settings.ts";

export const POLL_INTERVAL_MS = 1000;
const REMEMBERED_TENANTS = 20_000;

type Head = typeof revision.$inferSelect;

async function readHead(store: Store): Promise<Head> {
  const [head] = await store.run((db) => db.select().from(revision), LOOKUP_DEADLINE_MS);
  if (!head) throw new Error("the revision row is missing");
  return head;
}

export class RevisionFeed {
  readonly changes = new RecentChanges(REMEMBERED_TENANTS);
  /** The revision of the last import of keys, or 0. */
  imports = 0;
  /** Whether the last poll failed. */
  failing = false;
  revision = 0;
  #polledAt = 0;
  #running: Promise<void> | undefined;
  #queued: Promise<void> | undefined;

  private constructor(
    private readonly store: Store,
    private readonly vault: Vault,
    private readonly onError: (error: unknown) => void,
    private readonly log: Logger,
    public settings: Settings,
  ) {}

  static async open(
    store: Store,
    vault: Vault,
    onError: (error: unknown) => void,
    log: Logger,
  ): Promise<RevisionFeed> {
    const settings = await loadSettings(store, vault, (await readHead(store)).settings);
    const feed = new RevisionFeed(store, vault, onError, log, settings);
    await feed.#poll();
    return feed;
  }

  /** How old a change can be, in milliseconds, and still be unknown here. */
  get age(): number {
    return performance.now() - this.#polledAt;
  }

  /** Resolves after a poll that began no earlier than this call; `failing` tells how it went. */
  refresh(): Promise<void> {
    if (this.#running) {
      this.#queued ??= this.#running.then(() => {
        this.#queued = undefined;
        return this.refresh();
      });
      return this.#queued;
    }
    this.#running = this.#poll()
      .catch((error: unknown) => {
        this.failing = true;
        this.onError(error);
      })
      .finally(() => {
        this.#running = undefined;
      });
    return this.#running;
  }

  async #poll(): Promise<void> {
    const startedAt = performance.now();
    let head = await readHead(this.store);
    if (head.value < this.revision) {
      if (await overtake(this.store, this.revision)) this.log.error(REWOUND);
      head = await readHead(this.store);
    }
    if (head.value > this.revision) {
      const newestFirst = await this.store.run((db) =>
        db
          .select()
          .from(tenantRevisions)
          .where(gt(tenantRevisions.revision, this.revision))
          .orderBy(desc(tenantRevisions.revision))
          .limit(REMEMBERED_TENANTS + 1),
      );
      this.changes.add(newestFirst.reverse());
    }
    this.imports = head.imports;
    this.revision = head.value;
    if (head.settings !== this.settings.revision) {
      this.settings = await loadSettings(this.store, this.vault, head.settings);
    }
    this.#polledAt = startedAt;
    this.failing = false;
  }
}
