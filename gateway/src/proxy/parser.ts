/** Two things that undici has no option for, done on the parser that it keeps on a socket. */
import type { Socket } from "node:net";

interface ResponseParser {
  statusCode: number;
  timeoutType: number | null;
  onHeadersComplete(status: number, upgrade: boolean, keepAlive: boolean): number;
  setTimeout(ms: number, type: number): void;
}

/** llhttp's word for a message that has no body. */
const NO_BODY = 1;

function parserOf(socket: Socket): ResponseParser | undefined {
  const slot = Object.getOwnPropertySymbols(socket).find((key) => key.description === "parser");
  return slot && Reflect.get(socket, slot);
}

/**
 * A client must read past a 100 that it did not ask for (RFC 9110 section 15.2), and some servers
 * send one for every upload. undici drops the connection instead.
 */
export function readPastContinue(socket: Socket): void {
  const parser = parserOf(socket);
  if (!parser?.onHeadersComplete) return;
  const { onHeadersComplete } = parser;
  parser.onHeadersComplete = (status, upgrade, keepAlive) => {
    if (status !== 100) return onHeadersComplete.call(parser, status, upgrade, keepAlive);
    parser.statusCode = status;
    return NO_BODY;
  };
}

/**
 * undici starts a timer after each response, for as long as the upstream's Keep-Alive allows, and
 * stops it at the next request. This tells `onIdle` that time instead. The client's other timeouts
 * must be off.
 */
export function reportIdleTime(socket: Socket, onIdle: (ms: number) => void): void {
  const parser = parserOf(socket);
  if (!parser?.setTimeout) return;
  parser.setTimeout = (ms, type) => {
    parser.timeoutType = type;
    if (ms > 0) onIdle(ms);
  };
}
