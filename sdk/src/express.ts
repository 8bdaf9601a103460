import type { IncomingMessage, ServerResponse } from "node:http";
import { emitWithIdentity, runWithIdentity } from "./identity/context.ts";
import { IdentityError, problemOf } from "./identity/errors.ts";
import { createGate, type IdentifyOptions } from "./identity/gate.ts";
import type { Identity } from "./identity/identity.ts";
import { type ScopeCheck, scopeCheck } from "./identity/scopes.ts";

export type { IdentifyOptions };

declare global {
  namespace Express {
    interface Request {
      /** Set behind `identify`. */
      identity: Identity;
    }
  }
}

/** In Node's own types, so it suits Connect and a plain `node:http` server too. */
export type Middleware = (
  req: IncomingMessage,
  res: ServerResponse,
  next: (error?: unknown) => void,
) => void;

function refuse(res: ServerResponse, error: IdentityError): void {
  const { headers, body } = problemOf(error);
  res.writeHead(error.status, headers).end(body);
}

/** Refuses a request that did not come through the gateway, and sets `req.identity`. */
export function identify(options: IdentifyOptions): Middleware {
  const gate = createGate(options);
  return function tollgateIdentity(req, res, next) {
    gate((name) => req.headers[name])
      .then((identity) => {
        if (identity instanceof IdentityError) return refuse(res, identity);
        Object.assign(req, { identity });
        emitWithIdentity(identity, req, res);
        runWithIdentity(identity, next);
      })
      .catch(next);
  };
}

function guard(check: ScopeCheck): Middleware {
  return function tollgateScopes(_req, res, next) {
    const error = check();
    if (error) refuse(res, error);
    else next();
  };
}

/** Answers 403 unless the caller holds all of the scopes. Goes after `identify`. */
export function requireScopes(...scopes: string[]): Middleware {
  return guard(scopeCheck("all", scopes));
}

/** Answers 403 unless the caller holds one of the scopes. Goes after `identify`. */
export function requireAnyScope(...scopes: string[]): Middleware {
  return guard(scopeCheck("any", scopes));
}
