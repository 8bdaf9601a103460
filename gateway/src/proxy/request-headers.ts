import type { HeaderList } from "@tollgate/shared/refusal";
import type { Exchange } from "../exchange.ts";
import type { Destination } from "./destination.ts";
import { connectionOptions, fold, withoutFields } from "./fields.ts";

const describesClient = (name: string): boolean =>
  name.startsWith("x-forwarded-") || name === "forwarded" || name === "x-real-ip";

const OWN_COOKIE = /^\s*(?:__Host-)?tollgate-(?:console|portal)\./;

/** Browsers send a host's cookies to all its ports, so a console session would reach upstreams. */
function withoutOwnCookies(cookies: string): string {
  return cookies
    .split(";")
    .filter((cookie) => !OWN_COOKIE.test(cookie))
    .join(";")
    .trimStart();
}

/**
 * The lines that go upstream: the client's, in its order and spelling, and then ours. Ours are
 * added after the filtering, so nothing that a client sends can remove one.
 */
export function requestHeaders(
  exchange: Exchange,
  { route, reserved, requestRules }: Destination,
  identity: Readonly<HeaderList>,
): HeaderList {
  const { rawHeaders, headers } = exchange.req;
  const named = connectionOptions(headers.connection);
  const lines: HeaderList = [];
  for (let i = 0; i < rawHeaders.length; i += 2) {
    const name = rawHeaders[i] as string;
    const lower = name.toLowerCase();
    const folded = fold(lower);
    if (reserved.has(folded) || folded.startsWith("x-identity-")) continue;
    if (lower === exchange.credentialHeader || named?.includes(lower)) continue;
    // A proxy that overwrites its own headers still passes on a client's other spellings of them.
    if (describesClient(folded) && !(exchange.viaTrustedProxy && folded === lower)) continue;
    let value = lower === "x-real-ip" ? exchange.address : (rawHeaders[i + 1] as string);
    if (lower === "cookie" && value.includes("tollgate-")) {
      value = withoutOwnCookies(value);
      if (value === "") continue;
    }
    lines.push(name, value);
  }

  const length = headers["content-length"];
  if (length !== undefined) lines.push("content-length", length);
  if (exchange.host !== "") {
    if (route.preserveHost) lines.push("host", exchange.host);
    lines.push("X-Forwarded-Host", exchange.host);
  }
  lines.push("X-Forwarded-For", exchange.forwardedFor, "X-Forwarded-Proto", exchange.proto);
  lines.push("X-Request-Id", exchange.id);
  for (const part of identity) lines.push(part);

  if (!requestRules) return lines;
  const { replaced, set } = requestRules;
  return withoutFields(lines, (name) => replaced.has(fold(name))).concat(set);
}
