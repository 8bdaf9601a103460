import type { RouteConfig } from "@tollgate/shared/config/route";
import type { Config } from "@tollgate/shared/config/schema";
import { OperatorError } from "@tollgate/shared/errors";
import type { Logger } from "@tollgate/shared/log";
import type { Exchange } from "../exchange.ts";
import { compileDestination, type Destination, reservedNames } from "./destination.ts";
import { watchHealth } from "./health.ts";
import { Relay } from "./relay.ts";
import { requestHead } from "./request-headers.ts";
import { Upstream } from "./upstream.ts";

export type { Destination };

export interface TargetState {
  upstream: string;
  url: string;
  healthy: boolean;
}

export interface Proxy {
  destination(route: RouteConfig, upstream: string): Destination;
  /** Does nothing if the client has left. `identity` is header lines as text. */
  forward(exchange: Exchange, destination: Destination, identity: string): void;
  targets(): TargetState[];
  /** Resolves once requests in flight have finished. Open WebSockets carry on without it. */
  close(): Promise<void>;
}

/** Throws OperatorError if an upstream's certificates cannot be used. */
export function createProxy(config: Config, log: Logger): Proxy {
  const reserved = reservedNames(config.routes);
  const upstreams = new Map(
    Object.entries(config.upstreams).map(([name, each]) => [name, new Upstream(name, each, log)]),
  );
  const all = [...upstreams.values()].flatMap((upstream) =>
    upstream.targets.map((target) => ({ upstream, target })),
  );
  const stopChecks = all.map(({ upstream, target }) => {
    const check = upstream.config.healthCheck;
    return check && watchHealth(upstream, target, check);
  });
  let closing: Promise<unknown> | undefined;

  return {
    destination(route, name) {
      const upstream = upstreams.get(name);
      if (!upstream) throw new OperatorError(`Route ${route.name} names no known upstream.`);
      return compileDestination(route, upstream, reserved);
    },
    forward(exchange, destination, identity) {
      const { res } = exchange;
      if (exchange.done || exchange.status !== 0 || res.socket?.writable === false) return;
      const head = requestHead(exchange, destination, identity);
      const relay = new Relay(exchange, destination, head);
      exchange.relay = relay;
      relay.start();
    },
    targets() {
      const now = performance.now();
      return all.map(({ upstream, target }) => ({
        upstream: upstream.name,
        url: target.url,
        healthy: target.passesChecks && target.ejectedUntil <= now,
      }));
    },
    async close() {
      for (const stop of stopChecks) stop?.();
      closing ??= Promise.all(all.map(({ target }) => target.pool.close()));
      await closing;
    },
  };
}
