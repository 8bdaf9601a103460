import type { FastifyReply, FastifyRequest } from "fastify";
import { emitWithIdentity, runWithIdentity } from "./identity/context.ts";
import { IdentityError, problemOf } from "./identity/errors.ts";
import { createGate, type IdentifyOptions } from "./identity/gate.ts";
import type { Identity } from "./identity/identity.ts";
import { type ScopeCheck, scopeCheck } from "./identity/scopes.ts";

export type { IdentifyOptions };

declare module "fastify" {
  interface FastifyRequest {
    /** Set behind `identify`. */
    identity: Identity;
  }
}

/** With a callback, since what follows an async hook runs outside that hook's context. */
export type Hook = (
  request: FastifyRequest,
  reply: FastifyReply,
  done: (error?: Error) => void,
) => void;

function refuse(reply: FastifyReply, error: IdentityError): void {
  const { headers, body } = problemOf(error);
  reply.code(error.status).headers(headers).send(body);
}

/** An `onRequest` hook. Refuses what did not come through the gateway; sets `request.identity`. */
export function identify(options: IdentifyOptions): Hook {
  const gate = createGate(options);
  return function tollgateIdentity(request, reply, done) {
    gate((name) => request.headers[name])
      .then((identity) => {
        if (identity instanceof IdentityError) return refuse(reply, identity);
        request.identity = identity;
        emitWithIdentity(identity, request.raw, reply.raw);
        runWithIdentity(identity, done);
      })
      .catch(done);
  };
}

function guard(check: ScopeCheck): Hook {
  return function tollgateScopes(_request, reply, done) {
    const error = check();
    if (error) refuse(reply, error);
    else done();
  };
}

/** A hook that answers 403 unless the caller holds all of the scopes. Goes after `identify`. */
export function requireScopes(...scopes: string[]): Hook {
  return guard(scopeCheck("all", scopes));
}

/** A hook that answers 403 unless the caller holds one of the scopes. Goes after `identify`. */
export function requireAnyScope(...scopes: string[]): Hook {
  return guard(scopeCheck("any", scopes));
}
