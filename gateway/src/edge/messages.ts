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
}

/** A response for a request that Node's server has let go of. It is the connection's last. */
export function lastResponse(req: IncomingMessage): ServerResponse {
  const res = new ServerResponse(req);
  res.shouldKeepAlive = false;
  return res;
}
