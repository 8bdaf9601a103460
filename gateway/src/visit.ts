import type { RouteConfig } from "@tollgate/shared/config/route";
import type { Grant } from "@tollgate/shared/limits/types";
import type { Caller } from "./auth/caller.ts";
import type { Exchange } from "./exchange.ts";

/**
 * What is being decided about an exchange, and what has been. On the forward-auth listener the
 * request in question is not the one on the wire, so its method, path and address stand here.
 */
export interface Visit {
  readonly exchange: Exchange;
  method: string;
  host: string;
  path: string;
  address: string;
  route: RouteConfig | undefined;
  caller: Caller | undefined;
  grant: Grant | undefined;
  upstream: string | undefined;
}

export function beginVisit(exchange: Exchange): Visit {
  return {
    exchange,
    method: exchange.method,
    host: exchange.host,
    path: exchange.path,
    address: exchange.address,
    route: undefined,
    caller: undefined,
    grant: undefined,
    upstream: undefined,
  };
}

/** 499, as nginx has it, where the client left before any answer. */
export function statusOf(exchange: Exchange): number {
  return exchange.status || 499;
}
