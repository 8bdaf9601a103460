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
  const { req, res, outbox } = exchange;
  if (exchange.done || exchange.status !== 0 || res.headersSent) return;
  exchange.relay?.cancel();

  const document = problem(refusal, exchange.id);
  const json = JSON.stringify(document);
  const length = Buffer.byteLength(json);
  const body = length === json.length ? json : Buffer.from(json).toString("latin1");
  exchange.status = refusal.status;
  exchange.refusal = refusal.code;
  exchange.bytesOut = exchange.method === "HEAD" ? 0 : length;

  if (!req.complete && (bodyLength(req) ?? Infinity) > WORTH_READING) res.shouldKeepAlive = false;
  const lines = FIXED_HEADERS.concat(exchange.responseHeaders, refusal.headers);
  lines.push("Content-Length", String(length), "Date", outbox.date);
  const post = (): void => outbox.send(exchange, refusal.status, document.title, lines, body);
  // A connection that is about to close may not last the turn.
  if (res.shouldKeepAlive) outbox.add({ exchange, post });
  else post();
}
