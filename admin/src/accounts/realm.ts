import type { SsoConfig } from "@tollgate/shared/config/accounts";
import type { Logger } from "@tollgate/shared/log";
import {
  REALM_TABLES,
  type RealmName,
  type RealmTables,
} from "@tollgate/shared/store/tables/accounts";
import type { AdminParts } from "../api/call.ts";
import { conflict } from "../api/problems.ts";
import type { Engine } from "./engine.ts";
import type { Mailer } from "./mail.ts";
import { Throttle } from "./throttle.ts";

export interface AccountSecrets {
  smtpUrl?: string;
  operatorSso?: string;
  memberSso?: string;
}

/** Operators or members: their tables, cookies, keys and address, of which the two share none. */
export class Realm {
  readonly surface: "console" | "portal";
  readonly tables: RealmTables;
  readonly throttle: Throttle;
  readonly sso: (SsoConfig & { clientSecret?: string }) | undefined;
  /** Where its listener is bound. Empty until it listens, and for a portal that is off. */
  listensAt = "";
  #engine: Promise<Engine> | undefined;

  constructor(
    readonly name: RealmName,
    readonly parts: AdminParts,
    readonly log: Logger,
    readonly mailer: Mailer | undefined,
    secrets: AccountSecrets,
  ) {
    this.surface = name === "operator" ? "console" : "portal";
    this.tables = REALM_TABLES[name];
    this.throttle = new Throttle(parts, name);
    const sso = parts.config.accounts[`${name}Sso`];
    this.sso = sso && { ...sso, clientSecret: secrets[`${name}Sso`] };
  }

  /** What links start with. It never comes from a request, whose Host is the client's to choose. */
  get url(): string {
    return this.parts.config.accounts[`${this.surface}Url`] ?? reachable(this.listensAt);
  }

  get secure(): boolean {
    return this.url.startsWith("https:");
  }

  get cookiePrefix(): string {
    return `${this.secure ? "__Host-" : ""}tollgate-${this.surface}`;
  }

  /** Loaded on first use, so that an install that only uses tokens never pays for it. */
  engine(): Promise<Engine> {
    this.#engine ??= import("./engine.ts").then(({ createEngine }) => createEngine(this));
    return this.#engine;
  }
}

export type Realms = Record<RealmName, Realm>;

export function requireOpen(realm: Realm): void {
  if (realm.url) return;
  throw conflict(
    "The portal is off; set listen.portal, or accounts.portalUrl if another process serves it.",
  );
}

/** A listener's URL as a browser on the same machine can open it. */
export function reachable(url: string): string {
  return url.replace(/\/\/(?:0\.0\.0\.0|\[::\]):/, "//localhost:");
}
