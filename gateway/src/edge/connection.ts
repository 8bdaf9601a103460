import type { IncomingMessage } from "node:http";
import type { Socket } from "node:net";
import { Refusal } from "@tollgate/shared/refusal";
import type { Exchange } from "../exchange.ts";
import { cut } from "../proxy/cut.ts";
import { probeHalfClosed } from "./half-close.ts";
import { refuse } from "./refuse.ts";

/** How long the rest of an unwanted body is read, so that the client gets to read our answer. */
const LINGER_MS = 10_000;
const BODY_STALLED = new Refusal("request_timeout", "The request's body stopped arriving.");

export interface Turn {
  readonly exchange: Exchange;
  /** Set where the edge answers by itself. */
  refusal: Refusal | undefined;
  /** Node's server does not manage this response: an upgrade, or bytes that it could not parse. */
  readonly detached: boolean;
}

export interface ConnectionEvents {
  onRequest(exchange: Exchange): void;
  onDone(exchange: Exchange): void;
}

/**
 * One client's socket and the exchanges open on it. Pipelined requests are served one at a time
 * (RFC 9112 section 9.3.2), so none reaches an upstream unless its answer can be sent.
 */
export class ClientConnection {
  readonly #socket: Socket;
  readonly #events: ConnectionEvents;
  readonly #turns: Turn[] = [];
  /** A request that was answered before all of it had arrived. */
  #unread: IncomingMessage | undefined;
  #lingeringSince = 0;
  #malformed = false;
  #keepAliveFor = Infinity;
  #progress = 0;
  #quietSince = performance.now();

  constructor(socket: Socket, events: ConnectionEvents) {
    this.#socket = socket;
    this.#events = events;
    socket.on("close", () => {
      for (const turn of this.#turns.splice(0)) this.#finish(turn.exchange);
      // Node forgets a request once it is answered, and would leave its reader waiting for ever.
      if (this.#unread?.complete === false) this.#unread.destroy(new Error("the client left"));
    });
    socket.on("end", () => this.#onEnd());
    // Node calls this after a connection's last response. Closing with input unread sends a
    // reset, which can overtake that response (RFC 9112 section 9.6).
    const destroySoon = socket.destroySoon.bind(socket);
    socket.destroySoon = (): void => {
      if (this.#malformed || this.#turns[0]?.exchange.req.complete === false) socket.end();
      else destroySoon();
    };
    // Node would start a timer after each response, and stop it at the next request.
    socket.setTimeout = (ms): Socket => {
      this.#keepAliveFor = ms || Infinity;
      return socket;
    };
  }

  get depth(): number {
    return this.#turns.length;
  }

  add(turn: Turn): void {
    if (this.#turns.push(turn) === 1) this.#start(turn);
  }

  /**
   * The parser has given up on this connection. Returns whether the bad bytes began a request of
   * their own, which then still needs an answer.
   */
  reject(refusal: Refusal): boolean {
    if (this.#malformed) return false;
    this.#malformed = true;
    const last = this.#turns.at(-1);
    if (last && !last.exchange.req.complete) {
      last.exchange.res.shouldKeepAlive = false;
      if (last === this.#turns[0]) cut(last.exchange, refusal);
      else last.refusal = refusal;
      return false;
    }
    if (this.#unread?.complete === false) this.#socket.end();
    return this.#socket.writable;
  }

  /** Makes the response under way, if its headers are still to be sent, the last one. */
  stopKeepAlive(): void {
    const res = this.#turns.at(-1)?.exchange.res;
    if (res && !res.headersSent) res.shouldKeepAlive = false;
  }

  /** Called on a shared interval, which spares each request a timer of its own. */
  enforceTimeouts(now: number, clientTimeout: number, idleTimeout: number): void {
    const socket = this.#socket;
    const exchange = this.#turns[0]?.exchange;
    const progress = socket.bytesRead + socket.bytesWritten - socket.writableLength;
    const owesBody = exchange?.req.complete === false && !socket.isPaused();
    const waitsOnUs = exchange !== undefined && !owesBody && socket.writableLength === 0;
    if (progress !== this.#progress || waitsOnUs) {
      this.#progress = progress;
      this.#quietSince = now;
    }
    const quiet = now - this.#quietSince;

    if (exchange) {
      if (quiet >= clientTimeout) {
        exchange.res.shouldKeepAlive = false;
        cut(exchange, BODY_STALLED);
      }
    } else if (socket.writableEnded || this.#unread?.complete === false) {
      this.#lingeringSince ||= now;
      const over = now - this.#lingeringSince >= Math.min(LINGER_MS, clientTimeout);
      if (over || quiet >= idleTimeout) socket.destroy();
    } else if (quiet >= Math.min(idleTimeout, this.#keepAliveFor)) {
      socket.destroy();
    }
  }

  /** The client will send no more. It may have left, or may be waiting for its answer. */
  #onEnd(): void {
    const turn = this.#turns[0];
    if (!turn || turn.detached || turn.exchange.res.writableEnded) return;
    const socket = this.#socket;
    if (turn.exchange.res.headersSent || !socket.allowHalfOpen) socket.end();
    else probeHalfClosed(socket);
  }

  #start({ exchange, refusal, detached }: Turn): void {
    const { res } = exchange;
    const socket = this.#socket;
    // An earlier response closed the connection, so nothing more can be answered.
    if (!socket.writable) {
      this.#turns.shift();
      this.#finish(exchange);
      socket.destroy();
      return;
    }
    if (detached) {
      res.assignSocket(socket);
      socket.on("drain", () => res.emit("drain"));
      res.on("finish", () => {
        socket.end().resume();
        this.#next();
      });
    } else {
      res.on("close", this.#next);
    }
    if (refusal) refuse(exchange, refusal);
    else this.#events.onRequest(exchange);
  }

  readonly #next = (): void => {
    const turn = this.#turns.shift();
    if (!turn) return;
    const { req } = turn.exchange;
    this.#finish(turn.exchange);
    this.#lingeringSince = 0;
    this.#unread = req.complete ? undefined : req.resume();
    if (!this.#socket.writable) {
      for (const { exchange } of this.#turns.splice(0)) this.#finish(exchange);
    }
    const next = this.#turns[0];
    if (next) this.#start(next);
  };

  #finish(exchange: Exchange): void {
    exchange.done = true;
    exchange.relay?.cancel();
    if (exchange.status === 0 && exchange.res.headersSent)
      exchange.status = exchange.res.statusCode;
    this.#events.onDone(exchange);
  }
}
