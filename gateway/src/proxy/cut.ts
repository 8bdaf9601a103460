import type { Refusal } from "@tollgate/shared/refusal";
import { refuse } from "../edge/refuse.ts";
import type { Exchange } from "../exchange.ts";

/**
 * Ends an open request, stream or WebSocket. A client that has had no answer yet gets the refusal;
 * any other loses its connection, so that what it has received cannot pass for the whole.
 */
export function cut(exchange: Exchange, refusal?: Refusal): void {
  if (exchange.done) return;
  const { res } = exchange;
  const answered = exchange.status !== 0 || res.headersSent;
  if (refusal && !answered) {
    refuse(exchange, refusal);
    return;
  }
  exchange.relay?.cancel();
  const { socket } = res;
  // To an HTTP/1.0 client an orderly close is the end of the body. TLS sockets cannot be reset.
  const closeEndsBody = answered && exchange.req.httpVersionMinor === 0;
  if (closeEndsBody && socket?.writable && !("encrypted" in socket)) socket.resetAndDestroy();
  else res.destroy();
}
