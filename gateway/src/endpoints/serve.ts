import type { IncomingMessage } from "node:http";
import { getRequestListener, type HttpBindings } from "@hono/node-server";
import { RESPONSE_ALREADY_SENT } from "@hono/node-server/utils/response";
import { Refusal } from "@tollgate/shared/refusal";
import { type Context, Hono, type MiddlewareHandler } from "hono";
import { bodyLimit } from "hono/body-limit";
import { refuse, SECURITY_HEADERS } from "../edge/refuse.ts";
import type { Site } from "../site.ts";
import type { Visit } from "../visit.ts";
import type { Handler } from "../visits.ts";

export interface EndpointEnv {
  Bindings: HttpBindings & { visit: Visit; site: Site };
}
export type EndpointContext = Context<EndpointEnv>;

const MAX_BODY_BYTES = 32 * 1024;

/** Refuses as the proxied path does, so that there is one form of refusal. */
export function refused(c: EndpointContext, refusal: Refusal): Response {
  refuse(c.env.visit.exchange, refusal);
  return RESPONSE_ALREADY_SENT;
}

export function onlyMethod(allow: string): (c: EndpointContext) => Response {
  const refusal = new Refusal("method_not_allowed", `This path takes only ${allow}.`, [
    "Allow",
    allow,
  ]);
  return (c) => refused(c, refusal);
}

const TOO_LARGE = new Refusal("body_too_large", `Send at most ${MAX_BODY_BYTES} bytes.`);

/** For an endpoint that reads a body. */
export const smallBody: MiddlewareHandler<EndpointEnv> = (c, next) => {
  const { awaitsContinue, res } = c.env.visit.exchange;
  if (awaitsContinue) res.writeContinue();
  return bodyLimit({ maxSize: MAX_BODY_BYTES, onError: () => refused(c, TOO_LARGE) })(c, next);
};

const NOT_FOUND = new Refusal("route_not_found", "The gateway has no such endpoint.");
const UNREADABLE = new Refusal("request_invalid", "The request's Host or target is not valid.");

/** Builds a Hono app for paths that the gateway answers itself, and gives it visits to serve. */
export function serveEndpoints(define: (app: Hono<EndpointEnv>) => void): Handler {
  const app = new Hono<EndpointEnv>();
  app.use(async (c, next) => {
    await next();
    const { exchange } = c.env.visit;
    if (exchange.status !== 0 || exchange.res.headersSent) return;
    const lines = [...exchange.responseHeaders, ...SECURITY_HEADERS];
    for (let at = 0; at < lines.length; at += 2) {
      const [name = "", value = ""] = lines.slice(at, at + 2);
      if (!c.res.headers.has(name)) c.res.headers.set(name, value);
    }
  });
  define(app);
  app.notFound((c) => refused(c, NOT_FOUND));
  // Whoever called the handler logs a failure and answers it.
  app.onError((error) => {
    throw error;
  });

  const serving = new WeakMap<IncomingMessage, { visit: Visit; site: Site; failure?: unknown }>();
  const listener = getRequestListener(
    async (request, env) => {
      const state = serving.get(env.incoming as IncomingMessage);
      try {
        return await app.fetch(request, { ...env, ...state });
      } catch (error) {
        if (state) state.failure = error;
        return RESPONSE_ALREADY_SENT;
      }
    },
    { overrideGlobalObjects: false, hostname: "localhost", errorHandler: () => undefined },
  );

  return async function serveEndpoint(visit, site) {
    const { exchange } = visit;
    const state: { visit: Visit; site: Site; failure?: unknown } = { visit, site };
    serving.set(exchange.req, state);
    await listener(exchange.req, exchange.res);
    if (exchange.done) return;
    if (state.failure) throw state.failure;
    if (!exchange.res.headersSent) refuse(exchange, UNREADABLE);
  };
}
