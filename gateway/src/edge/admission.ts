import type { IncomingMessage } from "node:http";
import type { RouteConfig } from "@tollgate/shared/config/route";
import { Refusal } from "@tollgate/shared/refusal";
import type { Exchange } from "../exchange.ts";
import { isHost } from "./exchange.ts";

const invalid = (detail: string): Refusal => new Refusal("request_invalid", detail);

/** The declared length of the body, or undefined for a chunked one. */
export function bodyLength({ headers }: IncomingMessage): number | undefined {
  if (headers["transfer-encoding"] !== undefined) return undefined;
  return Number(headers["content-length"] ?? 0);
}

export function bodyTooLarge(limit: number): Refusal {
  return new Refusal("body_too_large", `Send a body of at most ${limit} bytes.`);
}

/** A chunked body passes here, and is counted as it streams. */
export function checkBodySize(exchange: Exchange, route: RouteConfig): Refusal | undefined {
  const limit = route.maxBodySize;
  if (limit === undefined) return undefined;
  return (bodyLength(exchange.req) ?? 0) > limit ? bodyTooLarge(limit) : undefined;
}

function countHosts(raw: string[]): number {
  let count = 0;
  for (let i = 0; i < raw.length; i += 2) {
    const name = raw[i] as string;
    if (name.length === 4 && name.toLowerCase() === "host") count++;
  }
  return count;
}

/** Refuses what Node's parser lets through but we and an upstream might read differently. */
export function checkRequest(exchange: Exchange): Refusal | undefined {
  const { req, method, path, query, host } = exchange;
  if (method === "CONNECT") return invalid("CONNECT is not served: this is not a forward proxy.");
  if (req.httpVersionMajor !== 1) return invalid("Send the request as HTTP/1.1 or HTTP/1.0.");
  const hasTarget = path.startsWith("/") || (method === "OPTIONS" && req.url === "*");
  if (!hasTarget || path.includes("#") || query.includes("#")) {
    return invalid("Send a request target that starts with / and has no # fragment.");
  }
  const hosts = countHosts(req.rawHeaders);
  const modern = req.httpVersionMinor > 0;
  if (hosts > 1 || (hosts === 0 && modern)) return invalid("Send exactly one Host header.");
  if (host !== "" && !isHost(host)) {
    return invalid("Send a Host that is a name or address, with an optional port.");
  }
  const coding = req.headers["transfer-encoding"];
  if (coding !== undefined && (!modern || coding.toLowerCase() !== "chunked")) {
    return invalid("The only Transfer-Encoding served is chunked, over HTTP/1.1.");
  }
  if (modern && req.headers.expect !== undefined && !exchange.awaitsContinue) {
    return invalid("The only Expect value served is 100-continue.");
  }
  return undefined;
}

/** What to tell a client whose bytes Node could not read, or undefined if the socket failed. */
export function explainClientError(code: string, maxHeaderSize: number): Refusal | undefined {
  switch (code) {
    case "ERR_HTTP_REQUEST_TIMEOUT":
      return new Refusal("request_timeout", "The request's headers took too long to arrive.");
    case "HPE_HEADER_OVERFLOW":
      return new Refusal(
        "headers_too_large",
        `Keep the URL and headers under ${maxHeaderSize} bytes in all.`,
      );
    case "HPE_INVALID_METHOD":
      return invalid("The request does not start with a known HTTP method.");
    case "HPE_INVALID_EOF_STATE":
      return undefined;
    default:
      if (!code.startsWith("HPE_")) return undefined;
      return invalid(
        `The request is not valid HTTP/1.1 (${code.slice(4).toLowerCase().replaceAll("_", " ")}).`,
      );
  }
}
