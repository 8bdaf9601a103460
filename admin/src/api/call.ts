import type { Config } from "@tollgate/shared/config/schema";
import type { Limiter } from "@tollgate/shared/limits/limiter";
import type { Vault } from "@tollgate/shared/secrets/vault";
import type { Store } from "@tollgate/shared/store/types";
import { type Change, type Written, write } from "@tollgate/shared/store/write";
import { type Actor, SYSTEM } from "../access/actor.ts";

export interface AdminParts {
  /** Replaced on a reload. */
  config: Config;
  store: Store;
  vault: Vault;
  limiter: Limiter;
}

/** What a feature's logic works with, on behalf of one actor: a request's, or a job's. */
export interface Call extends Readonly<AdminParts> {
  readonly actor: Actor;
  write<T extends object>(work: (change: Change) => Promise<T>): Promise<Written<T>>;
}

export function createCall(
  parts: AdminParts,
  actor: Actor = SYSTEM,
  origin: { address?: string; requestId?: string } = {},
): Call {
  return { ...parts, actor, write: (work) => write(parts, { actor: actor.name, ...origin }, work) };
}
