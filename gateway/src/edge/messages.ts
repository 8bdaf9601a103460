import { IncomingMessage, ServerResponse } from "node:http";
import { bodyLength } from "./admission.ts";

/**
 * Node hands over the bare socket for any `Upgrade`, body unparsed, and before version 22 offers
 * no say in that. It does consult `upgrade`, so this keeps h2c and the like ordinary requests.
 */
export class EdgeRequest extends IncomingMessage {
  // Declared only: the base constructor sets it, before a field would be initialised.
  declare private asksUpgrade: boolean | null;

  get upgrade(): boolean {
    if (!this.asksUpgrade) return false;
    if (this.method === "CONNECT") return true;
    return (
      this.method === "GET" &&
      this.httpVersion === "1.1" &&
      this.headers.upgrade?.toLowerCase() === "websocket" &&
      bodyLength(this) === 0
    );
  }

  set upgrade(asks: boolean | null) {
    this.asksUpgrade = asks;
  }

  /**
   * Node calls this after a response, to drain what nobody read. Draining no body still takes five
   * turns of the tick queue; newer Node skips them under `optimizeEmptyRequests`, as this does.
   */
  _dump(): void {
    if (this.complete && this.readableLength === 0 && bodyLength(this) === 0) return;
    Reflect.get(IncomingMessage.prototype, "_dump").call(this);
  }
}

/** A response for a request that Node's server has let go of. It is the connection's last. */
export function lastResponse(req: IncomingMessage): ServerResponse {
  const res = new ServerResponse(req);
  res.shouldKeepAlive = false;
  return res;
}
