import { AddressSet } from "@tollgate/shared/access/addresses";
import type { Applicant } from "@tollgate/shared/access/rules";
import { hasScope } from "@tollgate/shared/access/scopes";
import { type Account, compileAccount } from "@tollgate/shared/limits/account";
import type { Limit } from "@tollgate/shared/limits/schema";
import type { Environment } from "@tollgate/shared/text/names";
import type { SignedIdentity } from "../identity/headers.ts";
import type { CallerRecord } from "../keys/records.ts";

const MAX_ACCOUNTS = 32;

/** A record as this process holds it. */
export interface Entry extends CallerRecord {
  lookup: string;
  /** When Postgres was asked for it, on the `performance.now()` clock; 0 if it came from Redis. */
  readAt: number;
  /** Set when Redis knows of a newer revision. */
  stale: boolean;
}

/** What a token says of its bearer. With a key behind it, it can only narrow the key. */
export interface Claims {
  scopes: string[];
  subject?: string;
  environment?: Environment;
}

function commonScopes(a: string[], b: string[]): string[] {
  return [...new Set([...a, ...b])].filter((scope) => hasScope(a, scope) && hasScope(b, scope));
}

/** Who is calling, whatever the credential, with all that can be worked out ahead of a request. */
export class Caller implements Applicant {
  readonly key: CallerRecord["key"];
  readonly tenant: CallerRecord["tenant"];
  readonly subject: string;
  readonly scopes: string[];
  readonly environment: Environment;
  readonly allowedIps: AddressSet | undefined;
  /** One for each upstream that the caller has reached. */
  readonly identities: SignedIdentity[] = [];
  readonly #accounts: { route: string | undefined; plan: Limit[]; account: Account }[] = [];
  #unmetered: Account | undefined;

  constructor(
    readonly entry: Entry,
    readonly claims?: Claims,
  ) {
    const { key, tenant } = entry;
    this.key = key;
    this.tenant = tenant;
    this.subject = key?.subject ?? key?.id ?? claims?.subject ?? "";
    this.scopes =
      key && claims ? commonScopes(key.scopes, claims.scopes) : ((key ?? claims)?.scopes ?? []);
    this.environment = key?.environment ?? claims?.environment ?? "live";
    this.allowedIps = key?.allowedIps.length ? new AddressSet(key.allowedIps) : undefined;
  }

  /** The limits that apply on a route or, without one, all of them. */
  account(plan: Limit[], route: string | undefined): Account {
    const accounts = this.#accounts;
    if (accounts[0]?.plan !== plan) accounts.length = 0;
    for (const one of accounts) if (one.route === route) return one.account;
    const { tenant, key } = this;
    const account = compileAccount({ tenant, planLimits: plan, key, route });
    if (accounts.push({ route, plan, account }) > MAX_ACCOUNTS) accounts.shift();
    return account;
  }

  /** An account with nothing to charge: charging it only compares revisions. */
  get unmetered(): Account {
    this.#unmetered ??= compileAccount({
      tenant: { ...this.tenant, limits: [], creditsGranted: null },
      planLimits: [],
    });
    return this.#unmetered;
  }
}
