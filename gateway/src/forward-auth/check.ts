/**
 * The forward-auth listener: a front proxy describes a request, and gets the decision that the
 * gateway would have made. The path that the proxy calls chooses the dialect, never a header,
 * since front proxies pass their clients' headers along.
 */
import { METHODS } from "node:http";
import { ADDRESS_BLOCKED } from "@tollgate/shared/access/rules";
import { type HeaderList, isRefusal, problem, Refusal } from "@tollgate/shared/refusal";
import { matchPreflight, seekPassage } from "../decision/passage.ts";
import { refuse, SECURITY_HEADERS } from "../edge/refuse.ts";
import { jwksEndpoint } from "../endpoints/own.ts";
import { onlyMethod, serveEndpoints, smallBody } from "../endpoints/serve.ts";
import type { Exchange } from "../exchange.ts";
import { identityNames } from "../identity/headers.ts";
import type { Keyring } from "../identity/keyring.ts";
import { hasField, parseLines } from "../proxy/fields.ts";
import type { Site } from "../site.ts";
import type { Visit } from "../visit.ts";
import type { Handler } from "../visits.ts";
import { verifyEndpoint } from "./verify.ts";

/** Envoy sends the request's own method, and its path after this prefix. */
const ENVOY_PREFIX = "/_tollgate/envoy";
const NGINX_PATH = "/_tollgate/nginx";
const ENDPOINTS = new Set(["/_tollgate/verify", "/_tollgate/jwks.json"]);

// Guessing from the call's own path instead would judge every request by the wrong route.
const UNDESCRIBED = new Refusal(
  "request_invalid",
  `Send the request's method in X-Forwarded-Method and its path in X-Forwarded-Uri, once each. From Envoy, set path_prefix to ${ENVOY_PREFIX}.`,
);

/** Points the visit at the request that the front proxy asks about. */
function describe(visit: Visit): Refusal | undefined {
  const { exchange } = visit;
  if (exchange.path.startsWith(`${ENVOY_PREFIX}/`)) {
    visit.path = exchange.path.slice(ENVOY_PREFIX.length);
    // Envoy routes by Host, and an X-Forwarded-Host that it passes along is the client's own.
    visit.host = exchange.req.headers.host ?? "";
    return undefined;
  }
  const lines = exchange.req.headersDistinct;
  const [method = "", ...methods] = lines["x-forwarded-method"] ?? [];
  const [uri = "", ...uris] = lines["x-forwarded-uri"] ?? [];
  const [host = exchange.host, ...hosts] = lines["x-forwarded-host"] ?? [];
  const repeated = methods.length + uris.length + hosts.length > 0 || host.includes(",");
  if (repeated || !METHODS.includes(method) || !/^\/[^\s#]*$/.test(uri)) return UNDESCRIBED;
  const [path = ""] = uri.split("?", 1);
  visit.method = method;
  visit.host = host;
  visit.path = path;
  exchange.query = uri.slice(path.length);
  return undefined;
}

function answer(exchange: Exchange, status: number, lines: Readonly<HeaderList>): void {
  const ours = [...exchange.responseHeaders, ...SECURITY_HEADERS];
  exchange.res.writeHead(status, [...ours, ...lines, "Content-Length", "0"]).end();
}

/** The identity headers' usual names and those that any route gives them, by their lower case. */
function protectedNames({ config }: Site): Map<string, string> {
  const names = config.routes.flatMap((route) => [...identityNames(route)].flat());
  return new Map(names.map((name) => [name.toLowerCase(), name]));
}

/** Always 200, the only status that Envoy takes for a yes. */
function allow(
  exchange: Exchange,
  names: Map<string, string>,
  identity: Readonly<HeaderList>,
): void {
  // A front proxy replaces only the headers that it is given, so none is left out.
  const blank = [...names].flatMap(([lower, name]) =>
    hasField(identity, lower) ? [] : [name, ""],
  );
  const used = ["Tollgate-Credential", exchange.credentialHeader ?? "none"];
  answer(exchange, 200, [...identity, ...blank, ...used]);
}

/** nginx takes only 401 and 403 for a no, and drops the body, so the real answer rides in headers. */
function refuseForNginx(exchange: Exchange, refusal: Refusal): void {
  exchange.refusal = refusal.code;
  answer(exchange, 403, [
    ...refusal.headers,
    "Tollgate-Status",
    String(refusal.status),
    "Tollgate-Problem",
    JSON.stringify(problem(refusal, exchange.id)),
  ]);
  exchange.status = refusal.status;
}

async function check(visit: Visit, site: Site, names: Map<string, string>): Promise<void> {
  const { exchange } = visit;
  const deny = exchange.path === NGINX_PATH ? refuseForNginx : refuse;
  const undescribed = describe(visit);
  if (undescribed) return deny(exchange, undescribed);

  // A yes sends the request on, so here it is the upstream that answers a preflight.
  const preflight = matchPreflight(visit, site);
  if (preflight && site.decider.blocks(visit.address)) return deny(exchange, ADDRESS_BLOCKED);
  if (preflight) return allow(exchange, names, []);

  const passage = await seekPassage(visit, site);
  if (isRefusal(passage)) return deny(exchange, passage);
  exchange.reached = !exchange.done;
  allow(exchange, names, parseLines(passage.identity));
}

export function forwardAuth(keyring: () => Keyring): Handler {
  const endpoints = serveEndpoints((app) => {
    app.post("/_tollgate/verify", smallBody, verifyEndpoint()).all(onlyMethod("POST"));
    app.get("/_tollgate/jwks.json", jwksEndpoint(keyring)).all(onlyMethod("GET, HEAD"));
  });
  const namesOf = new WeakMap<Site, Map<string, string>>();
  return (visit, site) => {
    const { path, req } = visit.exchange;
    // These answer 200 whatever they decide, which a front proxy would take for a yes.
    const fromProxy = ["x-forwarded-uri", "x-envoy-expected-rq-timeout-ms"].some(
      (name) => req.headers[name] !== undefined,
    );
    if (ENDPOINTS.has(path) && !fromProxy) return endpoints(visit, site);
    const names = namesOf.get(site) ?? protectedNames(site);
    namesOf.set(site, names);
    return check(visit, site, names);
  };
}
