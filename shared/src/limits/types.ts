import type { HeaderList, Refusal } from "../refusal.ts";
import type { Limit } from "./schema.ts";

/** What the engine needs to know of a tenant, as read at one revision. */
export interface TenantTerms {
  id: string;
  /** The revision of the last admin write that touched the tenant or one of its keys. */
  revision: number;
  /** Tells this tenant's counters from those of a deleted tenant with the same id. */
  createdRevision: number;
  /** Replace the plan's limits of the same name; other names are added. */
  limits: Limit[];
  /** The revision at which a limit, by name or `*` for all, was last reset. */
  resets: Record<string, number>;
  /** The sum of all grants, or null before the first. */
  creditsGranted: number | null;
}

export interface AccountTerms {
  tenant: TenantTerms;
  planLimits: Limit[];
  key?: { id: string; limits: Limit[] };
  /** Keeps the limits that apply to this route. Without it, all are kept. */
  route?: string;
}

/** Quota or credits used, as Postgres keeps it. */
export interface Counter {
  tenant: string;
  /** Made by the engine. A new period or a reset starts a new counter. */
  id: string;
  used: number;
  /** Unix milliseconds after which nothing reads the counter, or null for never. */
  expiresAt: number | null;
}

/** One snapshot of a tenant's revision and unexpired counters. */
export interface Books {
  revision: number;
  counters: Counter[];
}

/** Postgres as the engine sees it. Rejects when Postgres cannot answer. */
export interface Ledger {
  /** The snapshot is taken after the call. */
  read(tenant: string): Promise<Books>;
  /** Moves every revision past one that Postgres has lost. False if another caller did. */
  overtake(seen: number): Promise<boolean>;
}

/** An admitted request's hold on its limits. */
export interface Grant {
  /** The rate-limit fields of the response. */
  readonly headers: Readonly<HeaderList>;
  /** Shadow limits that would have refused the request. */
  readonly shadowed: readonly string[];
  /**
   * Call once, when the request ends: frees its concurrency slots and makes `cost` what quotas and
   * credits are charged. Zero gives them back.
   */
  settle(cost: number): void;
}

/** `stale`: the tenant has changed since the account was read. Nothing was charged. */
export type Verdict = Grant | Refusal | "stale";

export interface LimitState {
  name: string;
  type: Limit["type"];
  /** Whose requests share the limit. */
  scope: "tenant" | "key";
  limit: number;
  per?: string;
  burst?: number;
  routes?: string[];
  shadow: boolean;
  used: number;
  remaining: number;
  /** RFC 3339: when the whole limit is available again. Null for concurrency. */
  resetsAt: string | null;
}

export interface AccountState {
  limits: LimitState[];
  credits: { granted: number; used: number; balance: number } | null;
}
