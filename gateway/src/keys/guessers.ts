import { addressGroup } from "@tollgate/shared/access/addresses";
import type { Config } from "@tollgate/shared/config/schema";
import { LRUCache } from "lru-cache";

const MINUTE = 60_000;

/** Counts the unknown keys that each address presents to this gateway, and blocks its lookups. */
export class Guessers {
  readonly #addresses = new LRUCache<string, { misses: number; since: number; until: number }>({
    max: 50_000,
  });

  constructor(
    private readonly options: Pick<Config["keys"], "unknownPerMinute" | "blockFor">,
    private readonly onBlock: (address: string) => void,
    private readonly now: () => number = Date.now,
  ) {}

  /** Milliseconds until the address may cause lookups again; 0 if it may now. */
  blockedFor(address: string): number {
    const until = this.#addresses.get(addressGroup(address))?.until ?? 0;
    return Math.max(0, until - this.now());
  }

  missed(address: string): void {
    const { unknownPerMinute, blockFor } = this.options;
    if (unknownPerMinute === 0) return;
    const group = addressGroup(address);
    const now = this.now();
    let tally = this.#addresses.get(group);
    if (tally && tally.until > now) return;
    if (!tally || tally.until > 0 || now - tally.since >= MINUTE) {
      tally = { misses: 0, since: now, until: 0 };
      this.#addresses.set(group, tally);
    }
    if (++tally.misses < unknownPerMinute) return;
    tally.until = now + blockFor;
    this.onBlock(group);
  }
}
