import type { Socket } from "node:net";
import { Client } from "undici";
import type { Connector } from "./connector.ts";
import { Deadline } from "./deadline.ts";
import { readPastContinue, reportIdleTime } from "./parser.ts";
import type { RequestHead } from "./request-head.ts";

const MAX_RESPONSE_HEADERS = 64 * 1024;

/** One socket to a target, serving one request at a time. */
export class UpstreamConnection {
  readonly client: Client;
  /** Times the request that has the connection, and between requests the connection's rest. */
  readonly deadline = new Deadline(() =>
    this.user ? this.user.onTimeout() : this.socket?.destroy(),
  );
  user: { onTimeout(): void } | undefined;
  socket: Socket | undefined;
  /** Set from just before undici writes a request until the connection is released. */
  head: RequestHead | undefined;
  openedAt = 0;
  /** The socket has served a request, so the target may have closed it as idle. */
  reused = false;

  constructor(origin: string, connector: Connector, maxAge: number) {
    this.client = new Client(origin, {
      headersTimeout: 0,
      bodyTimeout: 0,
      keepAliveMaxTimeout: maxAge,
      // Nothing is pipelined, as the pool lends a connection to one request at a time. At 1, undici
      // would spend an Immediate after each response, on top of the one before each reuse.
      pipelining: 2,
      maxHeaderSize: MAX_RESPONSE_HEADERS,
      connect: (_options, callback) => {
        this.openedAt = performance.now();
        this.reused = false;
        const socket = connector((error) =>
          error ? callback(error, null) : callback(null, socket),
        );
        this.socket = socket;
        this.#completeHeads(socket);
        // undici lets go of the event loop after each response. Here the pool is closed instead.
        socket.ref = socket.unref = (): Socket => socket;
      },
    });
    this.client.on("connect", () => {
      if (!this.socket) return;
      readPastContinue(this.socket);
      reportIdleTime(this.socket, (ms) => this.user || this.deadline.set(ms));
    });
  }

  #completeHeads(socket: Socket): void {
    const { write } = socket;
    socket.write = (chunk: string | Uint8Array, encoding?: unknown, done?: unknown): boolean => {
      const whole = this.head && typeof chunk === "string" ? this.head.complete(chunk) : chunk;
      return Reflect.apply(write, socket, [whole, encoding, done]);
    };
  }

  destroy(): void {
    this.deadline.dispose();
    // This is often called from one of undici's callbacks, which must return first.
    queueMicrotask(() => {
      this.client.destroy(() => {});
      this.socket?.destroy();
    });
  }
}

/**
 * A target's connections. undici's Pool searches all of its connections for a free one, which ten
 * thousand open streams make slow, and does not say which socket a request was given.
 */
export class ConnectionPool {
  readonly #origin: string;
  readonly #connector: Connector;
  readonly #maxAge: number;
  /** Last in, first out, so that spare connections fall idle and close. */
  readonly #idle: UpstreamConnection[] = [];
  #busy = 0;
  #onEmpty: (() => void) | undefined;

  constructor(origin: string, connector: Connector, maxAge: number) {
    this.#origin = origin;
    this.#connector = connector;
    this.#maxAge = maxAge;
  }

  take(now: number): UpstreamConnection {
    for (let connection = this.#idle.pop(); connection; connection = this.#idle.pop()) {
      if (now - connection.openedAt < this.#maxAge) {
        this.#busy++;
        connection.deadline.suspend();
        return connection;
      }
      connection.destroy();
    }
    return this.open();
  }

  open(): UpstreamConnection {
    const connection = new UpstreamConnection(this.#origin, this.#connector, this.#maxAge);
    connection.client.on("disconnect", () => {
      const index = this.#idle.indexOf(connection);
      if (index >= 0) this.#idle.splice(index, 1)[0]?.destroy();
    });
    this.#busy++;
    return connection;
  }

  release(connection: UpstreamConnection, reusable: boolean): void {
    connection.user = connection.head = undefined;
    connection.deadline.suspend();
    connection.reused = true;
    if (reusable && !this.#onEmpty && connection.socket?.destroyed === false) {
      this.#idle.push(connection);
    } else {
      connection.destroy();
    }
    if (--this.#busy === 0) this.#onEmpty?.();
  }

  /** Waits for requests in flight. A request decided before a reload may still come, and is served. */
  close(): Promise<void> {
    for (const connection of this.#idle.splice(0)) connection.destroy();
    return new Promise((resolve) => {
      this.#onEmpty = resolve;
      if (this.#busy === 0) resolve();
    });
  }
}
