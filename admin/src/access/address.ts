import type { IncomingMessage } from "node:http";
import { AddressSet, parseAddress } from "@tollgate/shared/access/addresses";

/** Where a request came from, for the audit log: the nearest hop that is not a trusted proxy. */
export function callerAddress(
  request: IncomingMessage,
  trustedProxies: readonly string[],
): string | undefined {
  const trusted = new AddressSet(trustedProxies);
  let address = parseAddress(request.socket.remoteAddress ?? "")?.toString();
  for (const hop of String(request.headers["x-forwarded-for"]).split(",").reverse()) {
    // Some load balancers add the client's port.
    const earlier = parseAddress(hop.trim().replace(/^\[(.*)\](?::\d+)?$|^([\d.]+):\d+$/, "$1$2"));
    if (!address || !earlier || !trusted.has(address)) break;
    address = earlier.toString();
  }
  return address;
}
