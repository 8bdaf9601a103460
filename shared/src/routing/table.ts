import type { RouteConfig } from "../config/route.ts";
import { Refusal } from "../refusal.ts";
import { Detours, type UpstreamUrls } from "./detours.ts";
import { namedMethods, takesMethod } from "./methods.ts";
import { isReserved, PrefixIndex, prefixOf } from "./paths.ts";
import { foldedForms, isPlain, readings } from "./readings.ts";

const NOT_FOUND = new Refusal("route_not_found", "No route serves this host and path.");
const UNREADABLE = new Refusal(
  "path_ambiguous",
  "The path has a . or .. segment, or too many layers of escapes. Send it in its plain form.",
);
const AMBIGUOUS = new Refusal(
  "path_ambiguous",
  "The path could be read as that of another route. Check its letter case, escapes and slashes.",
);
const DETOUR = new Refusal(
  "path_ambiguous",
  "The path leads to a part of the service that another route guards. Use that route's path.",
);

interface Routed {
  config: RouteConfig;
}

/** The routes of one host pattern, by their prefix as written and as folded. */
interface Site<T> {
  exact: PrefixIndex<T>;
  folded: PrefixIndex<T>;
}

const serves = ({ config }: Routed, method: string): boolean => takesMethod(config, method);

function hostName(host: string): string {
  const colon = host.lastIndexOf(":");
  const name = colon > host.lastIndexOf("]") ? host.slice(0, colon) : host;
  return (name.endsWith(".") ? name.slice(0, -1) : name).toLowerCase();
}

function find<T extends Routed>(
  sites: Site<T>[],
  index: keyof Site<T>,
  path: string,
  method: string,
): T | undefined {
  for (const site of sites) {
    const route = site[index].find(path, serves, method);
    if (route) return route;
  }
  return undefined;
}

/** 405 where routes have the path but not the method, and else 404. */
function unmatched<T extends Routed>(sites: Site<T>[], path: string): Refusal {
  const allowed = new Set<string>();
  const collect = ({ config }: T): boolean => {
    for (const method of namedMethods(config)) allowed.add(method);
    return false;
  };
  for (const site of sites) site.exact.find(path, collect, undefined);
  if (allowed.size === 0) return NOT_FOUND;
  const allow = [...allowed].sort().join(", ");
  return new Refusal("method_not_allowed", `This path takes only ${allow}.`, ["Allow", allow]);
}

/**
 * Of the routes whose host, path and methods all fit a request, picks the one with the most
 * specific host, then the longest path, then a list of methods over none.
 */
export class RouteTable<T extends Routed> {
  /** By host name; a wildcard is filed under what follows its star. */
  readonly #sites = new Map<string, Site<T>>();
  readonly #anyHost: Site<T>[];
  readonly #detours: Detours;
  #longestHost = 0;
  #lowerCase = true;

  /** `upstreams` shows which routes share a server, and under what base paths. */
  constructor(routes: T[], upstreams: UpstreamUrls = {}) {
    const anyHost: Site<T> = { exact: new PrefixIndex(), folded: new PrefixIndex() };
    const rank = ({ config }: T): number => (config.methods ? 0 : 1);
    for (const route of routes.toSorted((a, b) => rank(a) - rank(b))) {
      const prefix = prefixOf(route.config.path);
      this.#lowerCase &&= prefix === prefix.toLowerCase();
      for (const site of route.config.host?.map((host) => this.#site(host)) ?? [anyHost]) {
        site.exact.add(prefix, route);
        for (const form of foldedForms(prefix)) site.folded.add(form, route);
      }
    }
    this.#anyHost = [anyHost];
    this.#detours = new Detours(
      routes.map(({ config }) => config),
      upstreams,
    );
  }

  /** `host` may have a port. `target` is the path as the client spelt it, with no query. */
  match(method: string, host: string, target: string): T | Refusal {
    const path = target === "*" && method === "OPTIONS" ? "/" : target;
    if (!path.startsWith("/") || isReserved(path)) return NOT_FOUND;
    const sites = this.#sitesFor(host);
    const plain = isPlain(path);
    // The case of an escape's digits means nothing (RFC 3986 section 6.2.2.1).
    const spelt = plain ? path : path.replace(/%[0-9a-f]{2}/gi, (text) => text.toUpperCase());
    const route = find(sites, "exact", spelt, method);
    if (plain) {
      const lower = path.toLowerCase();
      const settled = this.#lowerCase && lower === path;
      if (!settled && find(sites, "folded", lower, method) !== route) return AMBIGUOUS;
    } else {
      const forms = readings(path);
      if (!forms) return UNREADABLE;
      if (forms.some((form) => find(sites, "folded", form, method) !== route)) return AMBIGUOUS;
    }
    if (!route) return unmatched(sites, spelt);
    return this.#detours.taken(route.config, method, path) ? DETOUR : route;
  }

  #site(pattern: string): Site<T> {
    const name = hostName(pattern).replace(/^\*/, "");
    const site = this.#sites.get(name) ?? { exact: new PrefixIndex(), folded: new PrefixIndex() };
    this.#sites.set(name, site);
    this.#longestHost = Math.max(this.#longestHost, name.length);
    return site;
  }

  /** Most specific first. */
  #sitesFor(host: string): Site<T>[] {
    if (this.#sites.size === 0) return this.#anyHost;
    const name = hostName(host);
    const sites: Site<T>[] = [];
    const from = Math.max(1, name.length - this.#longestHost);
    for (let at = 0; at >= 0; at = name.indexOf(".", Math.max(from, at + 1))) {
      const site = this.#sites.get(name.slice(at));
      if (site) sites.push(site);
    }
    sites.push(...this.#anyHost);
    return sites;
  }
}
