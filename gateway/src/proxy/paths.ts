import { stripRoutePrefix } from "@tollgate/shared/routing/paths";
import type { Exchange } from "../exchange.ts";
import type { Destination } from "./destination.ts";
import type { Target } from "./upstream.ts";

export function upstreamPath(exchange: Exchange, destination: Destination, target: Target): string {
  const { path, query } = exchange;
  // undici takes only a path, so the star is put back as the request is written.
  if (path === "*") return "/";
  const rest = destination.prefix === "" ? path : stripRoutePrefix(path, destination.route.path);
  return (rest === "" ? target.pathname : target.base + rest) + query;
}

/** Undoes `upstreamPath` for a redirect to the upstream itself. Any other is left as it is. */
export function publicLocation(
  location: string,
  exchange: Exchange,
  { prefix }: Destination,
  { base, host }: Target,
): string {
  if (prefix === "" && base === "") return location;
  const [origin = "", authority] = /^(?:https?:)?\/\/([^/?#]*)/i.exec(location) ?? [];
  const named = authority?.toLowerCase();
  const ours = named === exchange.host.toLowerCase();
  if (named === undefined ? !location.startsWith("/") : !ours && named !== host) return location;

  const path = location.slice(origin.length);
  const rest = path.slice(base.length);
  if (!path.startsWith(base) || !/^(?:$|[/?#])/.test(rest)) return location;
  const rewritten = (prefix + rest).replace(/^(?!\/)/, "/");
  // A browser would read what follows two slashes as another host.
  if (/^\/[/\\]/.test(rewritten)) return location;
  return ours ? origin + rewritten : rewritten;
}
