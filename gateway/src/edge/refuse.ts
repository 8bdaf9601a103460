import { type HeaderList, PROBLEM_TYPE, problem, type Refusal } from "@tollgate/shared/refusal";
import type { Exchange } from "../exchange.ts";
import { formatLines, inOnePiece } from "../proxy/fields.ts";
import { bodyLength } from "./admission.ts";

export const SECURITY_HEADERS: HeaderList = [
  ["X-Content-Type-Options", "nosniff"],
  ["X-Frame-Options", "DENY"],
  ["Referrer-Policy", "no-referrer"],
  ["Content-Security-Policy", "default-src 'none'; frame-ancestors 'none'"],
].flat();

const FIXED_LINES = inOnePiece(
  formatLines(["Content-Type", PROBLEM_TYPE, "Cache-Control", "no-store", ...SECURITY_HEADERS]),
);

/** Up to this size, reading an unwanted body is cheaper than a new connection. */
const WORTH_READING = 64 * 1024;

/** What a refusal's answers have in common. Most refusals are constants, or shared by a batch. */
interface Wording {
  title: string;
  lines: string;
  /** The problem document as Latin-1 bytes, up to the request id, which is its last value. */
  opening: string;
}

const CLOSING = '"}';
const wordings = new WeakMap<Refusal, Wording>();

function wordingOf(refusal: Refusal): Wording {
  let wording = wordings.get(refusal);
  if (!wording) {
    const document = problem(refusal, "");
    const json = JSON.stringify(document).slice(0, -CLOSING.length);
    const lines = inOnePiece(formatLines(refusal.headers));
    wording = { title: document.title, lines, opening: Buffer.from(json).toString("latin1") };
    wordings.set(refusal, wording);
  }
  return wording;
}

/** Answers with a problem document. Does nothing once the client has left or has an answer. */
export function refuse(exchange: Exchange, refusal: Refusal): void {
  const { req, res, outbox } = exchange;
  if (exchange.done || exchange.status !== 0 || res.headersSent) return;
  exchange.relay?.cancel();

  const wording = wordingOf(refusal);
  // A request id has nothing to escape.
  const body = wording.opening + exchange.id + CLOSING;
  exchange.status = refusal.status;
  exchange.refusal = refusal.code;
  exchange.bytesOut = exchange.method === "HEAD" ? 0 : body.length;

  if (!req.complete && (bodyLength(req) ?? Infinity) > WORTH_READING) res.shouldKeepAlive = false;
  const ours = formatLines(exchange.responseHeaders, FIXED_LINES) + wording.lines;
  const lines = `${ours}Content-Length: ${body.length}\r\n${outbox.dateLine}`;
  const post = (): void => outbox.send(exchange, refusal.status, wording.title, lines, body);
  // A connection that is about to close, or is in the middle of a body, may not last the turn.
  if (res.shouldKeepAlive && (req.complete || bodyLength(req) === 0))
    outbox.add({ exchange, post });
  else post();
}
