/**
 * Counts attempts in Postgres, so that every admin process sees them. An attempt is counted before
 * it is tried and given back if it succeeds, so guesses sent at once gain nothing. No count depends
 * on whether an account exists.
 */
import { createHmac } from "node:crypto";
import { addressGroup } from "@tollgate/shared/access/addresses";
import {
  accountAttempts as attempts,
  type RealmName,
} from "@tollgate/shared/store/tables/accounts";
import type { Database } from "@tollgate/shared/store/types";
import { and, eq, sql } from "drizzle-orm";
import type { AdminParts } from "../api/call.ts";
import { ApiError } from "../api/problems.ts";

/** From all addresses, an account takes this many times what it takes from one. */
const SPREAD = 10;
/** Each may be hashing a password, on the thread pool that a gateway in this process shares. */
const MAX_AT_ONCE = 16;
const ANY = "*";

type Counter = { subject: string; source: string };

function tooMany(seconds: number): ApiError {
  const wait = seconds > 90 ? `${Math.ceil(seconds / 60)} minutes` : "a moment";
  return new ApiError("rate_limited", `Too many attempts. Try again in ${wait}.`, {
    headers: { "Retry-After": String(seconds) },
  });
}

export class Throttle {
  readonly #key: string;
  #running = 0;

  constructor(
    private readonly parts: AdminParts,
    realm: RealmName,
  ) {
    this.#key = parts.vault.derive(`${realm} throttle`);
  }

  /** Runs `work` unless the address, or the email if there is one, has failed too often. */
  async attempt<T>(
    address: string | undefined,
    email: string | null,
    work: () => Promise<T>,
  ): Promise<T> {
    if (this.#running >= MAX_AT_ONCE) throw tooMany(1);
    const { perAddress, perAccount } = this.parts.config.accounts.throttle;
    const source = this.#hide(addressGroup(address ?? ""));
    const limits: [Counter, number][] = [[{ subject: ANY, source }, perAddress]];
    if (email !== null) {
      // In this order, so that a stranger at one address cannot lock the owner out.
      const subject = this.#hide(email);
      limits.push(
        [{ subject, source }, perAccount],
        [{ subject, source: ANY }, perAccount * SPREAD],
      );
    }
    for (const [counter, limit] of limits) await this.#take(counter, limit);
    if (this.#running >= MAX_AT_ONCE) throw tooMany(1);
    this.#running++;
    const result = await work().finally(() => this.#running--);
    for (const [counter] of limits) await this.#giveBack(counter);
    return result;
  }

  /** For what costs something even when it succeeds, such as sending mail. */
  spend(what: string, limit: number): Promise<void> {
    return this.#take({ subject: this.#hide(what), source: ANY }, limit);
  }

  spendFrom(address: string | undefined, what: string): Promise<void> {
    return this.spend(
      `${what} from ${addressGroup(address ?? "")}`,
      this.parts.config.accounts.throttle.perAccount,
    );
  }

  async isFirst(what: string, withinMs: number): Promise<boolean> {
    return (await this.#count({ subject: this.#hide(what), source: ANY }, withinMs)).count === 1;
  }

  async forgive(db: Database, email: string): Promise<void> {
    await db.delete(attempts).where(eq(attempts.subject, this.#hide(email)));
  }

  #hide(text: string): string {
    return createHmac("sha256", this.#key).update(text).digest("base64url");
  }

  async #take(counter: Counter, limit: number): Promise<void> {
    const { count, seconds } = await this.#count(
      counter,
      this.parts.config.accounts.throttle.window,
    );
    if (count > limit) throw tooMany(seconds);
  }

  async #count(counter: Counter, windowMs: number): Promise<{ count: number; seconds: number }> {
    const ends = sql`now() + make_interval(secs => ${windowMs / 1000})`;
    const over = sql`${attempts.expiresAt} <= now()`;
    const [row] = await this.parts.store.run((db) =>
      db
        .insert(attempts)
        .values({ ...counter, count: 1, expiresAt: ends })
        .onConflictDoUpdate({
          target: [attempts.subject, attempts.source],
          set: {
            count: sql`case when ${over} then 1 else ${attempts.count} + 1 end`,
            expiresAt: sql`case when ${over} then ${ends} else ${attempts.expiresAt} end`,
          },
        })
        .returning({
          count: attempts.count,
          seconds: sql`ceil(extract(epoch from ${attempts.expiresAt} - now()))`.mapWith(Number),
        }),
    );
    if (!row) throw new Error("an attempt was not counted");
    return row;
  }

  async #giveBack({ subject, source }: Counter): Promise<void> {
    await this.parts.store.run((db) =>
      db
        .update(attempts)
        .set({ count: sql`greatest(${attempts.count} - 1, 0)` })
        .where(and(eq(attempts.subject, subject), eq(attempts.source, source))),
    );
  }
}
