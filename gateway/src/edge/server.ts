import { once } from "node:events";
import { createServer, IncomingMessage, type ServerResponse } from "node:http";
import { Server as HttpsServer } from "node:https";
import { Server as NetServer, type Socket } from "node:net";
import type { Duplex } from "node:stream";
import type { Config } from "@tollgate/shared/config/schema";
import { describeError, OperatorError } from "@tollgate/shared/errors";
import { listen } from "@tollgate/shared/http/listen";
import type { Logger } from "@tollgate/shared/log";
import { Refusal } from "@tollgate/shared/refusal";
import type { Exchange } from "../exchange.ts";
import { cut } from "../proxy/cut.ts";
import { checkRequest, explainClientError } from "./admission.ts";
import { readCertificates } from "./certificates.ts";
import { ClientConnection, type ConnectionEvents } from "./connection.ts";
import { createExchange } from "./exchange.ts";
import { EdgeRequest, lastResponse } from "./messages.ts";
import { Outbox } from "./outbox.ts";
import { ProxyTrust } from "./trust.ts";

export interface EdgeOptions {
  config: Config;
  log: Logger;
  /** Its field under `listen`. Only the gateway, the default, serves TLS. */
  listener?: "gateway" | "forwardAuth";
  /** Before a request is refused as `overloaded`, while response headers can still be added. */
  onShed?(exchange: Exchange): void;
  /** Not called for a request that the edge refuses by itself. */
  onRequest(exchange: Exchange): void;
  /** Exactly once for every exchange, when its response has ended or its connection has died. */
  onDone(exchange: Exchange): void;
}

export interface Edge {
  readonly url: string;
  readonly inFlight: number;
  /** Throws OperatorError, having changed nothing, if the certificate cannot be used. */
  reload(config: Config): void;
  /** From now on every response closes its connection. */
  beginDrain(): void;
  /** Stops accepting, and gives open requests and streams until `drainTimeout`. */
  close(): Promise<void>;
}

const MOST_PIPELINED = 256;
/** A keep-alive connection quiet for less than this may have a request on its way. */
const DRAIN_IDLE_MS = 500;
const OVERLOADED = new Refusal("overloaded", "The gateway is at capacity. Try again shortly.", [
  "Retry-After",
  "1",
]);
const INTERNAL = new Refusal("internal_error", "The gateway failed to handle this request.");

const checkInterval = (timeout: number): number => Math.ceil(Math.min(1000, timeout / 4));

export async function startEdge(options: EdgeOptions): Promise<Edge> {
  const { config, log, listener = "gateway" } = options;
  const address = config.listen[listener];
  if (!address) throw new OperatorError(`Set listen.${listener} to an address.`);
  const tlsOf = ({ tls }: Config): Config["tls"] => (listener === "gateway" ? tls : undefined);
  const tls = tlsOf(config);
  let limits = config.server;
  let trust = new ProxyTrust(config.trustedProxies);
  let inFlight = 0;
  let draining = false;
  let closing: Promise<void> | undefined;
  const connections = new Map<Duplex, ClientConnection>();
  /** With TLS these are the sockets underneath, which exist before the handshake ends. */
  const sockets = new Set<Duplex>();

  function fail(exchange: Exchange, error: unknown): void {
    log.error({ requestId: exchange.id, error: describeError(error) }, "request failed");
    cut(exchange, INTERNAL);
  }

  const outbox = new Outbox(fail);
  const events: ConnectionEvents = {
    onRequest(exchange) {
      try {
        options.onRequest(exchange);
      } catch (error) {
        fail(exchange, error);
      }
    },
    onDone(exchange) {
      inFlight--;
      try {
        options.onDone(exchange);
      } catch (error) {
        log.error({ requestId: exchange.id, error: describeError(error) }, "request not recorded");
      }
    },
  };

  function admit(exchange: Exchange, detached: boolean, known?: Refusal): void {
    const connection = connections.get(exchange.req.socket);
    if (!connection) return;
    const full = inFlight >= limits.maxInFlight || connection.depth >= MOST_PIPELINED;
    const refusal = known ?? checkRequest(exchange) ?? (full ? OVERLOADED : undefined);
    if (draining || (refusal && refusal !== OVERLOADED)) exchange.res.shouldKeepAlive = false;
    // Waiting turns write nothing, so Node's own brake on a pipelining flood never engages.
    if (connection.depth >= 2 * MOST_PIPELINED) {
      exchange.req.socket.destroy();
      return;
    }
    if (refusal === OVERLOADED) options.onShed?.(exchange);
    inFlight++;
    connection.add({ exchange, refusal, detached });
  }

  function onMessage(req: IncomingMessage, res: ServerResponse): void {
    admit(createExchange(req, res, trust, outbox), false);
  }

  function onUpgrade(req: IncomingMessage, socket: Duplex, head: Buffer): void {
    const exchange = createExchange(req, lastResponse(req), trust, outbox, { socket, head });
    // Node has taken its own listeners off the socket.
    socket.on("error", () => socket.destroy());
    socket.on("end", () => exchange.status === 101 || socket.destroy());
    admit(exchange, true);
  }

  function onClientError(error: NodeJS.ErrnoException, socket: Duplex): void {
    // Bytes after a request that said `Connection: close` spoil nothing.
    if (error.code === "HPE_CLOSED_CONNECTION") return;
    const refusal = explainClientError(error.code ?? "", limits.maxHeaderSize);
    const connection = connections.get(socket);
    // A connection opened ahead of need has asked nothing, and would misread an answer.
    if (!refusal || !connection || (socket as Socket).bytesRead === 0) {
      socket.destroy();
    } else if (connection.reject(refusal)) {
      const req = new IncomingMessage(socket as Socket);
      req.complete = true;
      admit(createExchange(req, lastResponse(req), trust, outbox), true, refusal);
    }
  }

  const httpOptions = {
    IncomingMessage: EdgeRequest,
    requireHostHeader: false,
    // Header lines are passed on as parsed, so NODE_OPTIONS must not make the parser lenient.
    insecureHTTPParser: false,
    // Node's default would cut any upload at five minutes; `clientTimeout` limits stalls instead.
    requestTimeout: 0,
    connectionsCheckingInterval: checkInterval(limits.headersTimeout),
    keepAlive: true,
    keepAliveInitialDelay: 60_000,
  };
  const server = tls
    ? new HttpsServer({
        ...httpOptions,
        ...readCertificates("tls", tls),
        handshakeTimeout: limits.headersTimeout,
      })
    : createServer(httpOptions);
  // Node would silently drop the headers past its count; their total size is limited anyway.
  server.maxHeadersCount = 0;
  // Node would hang up on a client that has finished sending; ClientConnection decides instead.
  Object.assign(server, { httpAllowHalfOpen: true });
  server
    .on("connection", (socket: Duplex) => {
      sockets.add(socket);
      socket.on("close", () => sockets.delete(socket));
    })
    .on(tls ? "secureConnection" : "connection", (socket: Socket) => {
      connections.set(socket, new ClientConnection(socket, events));
      socket.on("close", () => connections.delete(socket));
    })
    .on("request", onMessage)
    .on("checkContinue", onMessage)
    .on("checkExpectation", onMessage)
    .on("upgrade", onUpgrade)
    .on("connect", onUpgrade)
    .on("clientError", onClientError);

  let sweeper: NodeJS.Timeout | undefined;
  function applyLimits(): void {
    const { headersTimeout, keepAliveTimeout, maxHeaderSize, clientTimeout } = limits;
    Object.assign(server, { headersTimeout, keepAliveTimeout, maxHeaderSize });
    outbox.keepAliveTimeout = keepAliveTimeout;
    clearInterval(sweeper);
    sweeper = setInterval(sweep, closing ? 50 : checkInterval(clientTimeout)).unref();
  }

  function sweep(): void {
    const now = performance.now();
    const idleTimeout = closing ? DRAIN_IDLE_MS : Infinity;
    for (const connection of connections.values()) {
      connection.enforceTimeouts(now, limits.clientTimeout, idleTimeout);
    }
  }

  function beginDrain(): void {
    draining = true;
    for (const connection of connections.values()) connection.stopKeepAlive();
  }

  async function drain(): Promise<void> {
    beginDrain();
    const closed = once(server, "close");
    // The HTTP server's own close() resets connections that are between two requests.
    NetServer.prototype.close.call(server);
    const deadline = setTimeout(() => {
      if (inFlight > 0) log.warn({ inFlight }, "drainTimeout passed; closing open requests");
      for (const socket of [...connections.keys(), ...sockets]) socket.destroy();
    }, limits.drainTimeout);
    await closed;
    // The server counts a socket out before the socket's own close finishes its exchanges.
    await Promise.all(
      [...connections.keys()].map((socket) => new Promise((done) => socket.on("close", done))),
    );
    clearTimeout(deadline);
    clearInterval(sweeper);
    server.close();
  }

  const { url } = await listen(server, listener, address, tls ? "https" : "http");
  server.on("error", (error) => log.error({ error: describeError(error) }, "cannot accept"));
  applyLimits();

  return {
    url,
    get inFlight() {
      return inFlight;
    },
    reload(next) {
      if (Boolean(tlsOf(next)) !== Boolean(tls)) {
        throw new OperatorError("Turning tls on or off needs a restart.");
      }
      if (next.tls && server instanceof HttpsServer) {
        server.setSecureContext(readCertificates("tls", next.tls));
      }
      trust = new ProxyTrust(next.trustedProxies);
      limits = next.server;
      applyLimits();
    },
    beginDrain,
    close() {
      if (!closing) {
        closing = drain();
        applyLimits();
      }
      return closing;
    },
  };
}
