import { type HeaderList, PROBLEM_TYPE, problem, type Refusal } from "@tollgate/shared/refusal";
import type { Exchange } from "../exchange.ts";
import { bodyLength } from "./admission.ts";

export const SECURITY_HEADERS: HeaderList = [
  ["X-Content-Type-Options", "nosniff"],
  ["X-Frame-Options", "DENY"],
  ["Referrer-Policy", "no-referrer"],
  ["Content-Security-Policy", "default-src 'none'; frame-ancestors 'none'"],
].flat();

const FIXED_HEADERS = ["Content-Type", PROBLEM_TYPE, "Cache-Control", "no-store"].concat(
  SECURITY_HEADERS,
);

/** Up to this size, reading an unwanted body is cheaper than a new connection. */
const WORTH_READING = 64 * 1024;

/** Answers with a problem document. Does nothing once the client has left or has an answer. */
export function refuse(exchange: Exchange, refusal: Refusal): void {
  const { req, res } = exchange;
  if (exchange.done || exchange.status !== 0 || res.headersSent) return;
  exchange.relay?.cancel();

  const document = problem(refusal, exchange.id);
  const body = JSON.stringify(document);
  const length = Buffer.byteLength(body);
  exchange.status = refusal.status;
  exchange.refusal = refusal.code;
  exchange.bytesOut = exchange.method === "HEAD" ? 0 : length;

  if (!req.complete && (bodyLength(req) ?? Infinity) > WORTH_READING) res.shouldKeepAlive = false;
  const headers = FIXED_HEADERS.concat(exchange.responseHeaders, refusal.headers);
  headers.push("Content-Length", String(length));
  res.sendDate = true;
  res.writeHead(refusal.status, document.title, headers).end(body);
}
