import type { UpstreamConfig } from "@tollgate/shared/config/upstream";
import type { Logger } from "@tollgate/shared/log";
import { createConnector, upstreamTls } from "./connector.ts";
import { ConnectionPool } from "./pool.ts";

export interface Target {
  readonly url: string;
  readonly host: string;
  readonly origin: string;
  /** The URL's path as written, for a request that adds none of its own. */
  readonly pathname: string;
  /** The URL's path without a final slash, to put before a request's. */
  readonly base: string;
  readonly pool: ConnectionPool;
  /** Requests in a row that got no response. */
  failures: number;
  ejectedUntil: number;
  /** True where there is no health check. */
  passesChecks: boolean;
}

/** An upstream's targets, and whose turn it is. */
export class Upstream {
  readonly targets: readonly Target[];
  #turn = 0;

  constructor(
    readonly name: string,
    readonly config: UpstreamConfig,
    readonly log: Logger,
  ) {
    const tls = upstreamTls(name, config);
    this.targets = config.url.map((text) => {
      const url = new URL(text);
      const connector = createConnector(url, config, tls);
      return {
        url: text,
        host: url.host,
        origin: url.origin,
        pathname: url.pathname,
        base: url.pathname.replace(/\/$/, ""),
        pool: new ConnectionPool(url.origin, connector, config.maxConnectionAge),
        failures: 0,
        ejectedUntil: 0,
        passesChecks: true,
      };
    });
  }

  /**
   * The next target in turn. An ejected one is used when there is no other, since only a request
   * can show that it is back; one that fails its health check never is.
   */
  pick(now: number, tried: readonly Target[] | undefined): Target | undefined {
    const { targets } = this;
    let lastResort = -1;
    for (let step = 0; step < targets.length; step++) {
      const index = (this.#turn + step) % targets.length;
      const target = targets[index] as Target;
      if (!target.passesChecks || tried?.includes(target)) continue;
      if (target.ejectedUntil <= now) {
        this.#turn = index + 1;
        return target;
      }
      if (lastResort < 0) lastResort = index;
    }
    if (lastResort < 0) return undefined;
    this.#turn = lastResort + 1;
    return targets[lastResort];
  }

  answered(target: Target): void {
    if (target.failures >= this.config.eject.after) {
      this.log.info({ upstream: this.name, target: target.url }, "target answers again");
    }
    target.failures = 0;
    target.ejectedUntil = 0;
  }

  failed(target: Target, error: string): void {
    const { eject } = this.config;
    const fields = { upstream: this.name, target: target.url, error };
    target.failures++;
    if (target.failures < eject.after) {
      this.log.warn(fields, "target failed");
      return;
    }
    const now = performance.now();
    // Requests to a target of last resort keep failing; one line for each spell is enough.
    if (target.ejectedUntil > now) return;
    target.ejectedUntil = now + eject.for;
    this.log.warn(fields, "target ejected");
  }
}
