import type { Exchange } from "../exchange.ts";
import { parseLines } from "../proxy/fields.ts";

/** A response whose head is known, and whose body is short and may be known too. */
export interface Letter {
  readonly exchange: Exchange;
  /** Called at the end of the event-loop turn. */
  post(): void;
}

/**
 * Holds short responses until the event loop has read all that was ready, and then writes them in
 * one burst. A write that must wake its reader costs the kernel twice as much as one that finds it
 * awake. An idle process reaches the end of its turn at once, so nothing waits for company.
 */
export class Outbox {
  #letters: Letter[] = [];
  #closing = "";
  #second = 0;
  #date = "";

  constructor(private readonly onError: (exchange: Exchange, error: unknown) => void) {}

  /** Milliseconds, for the Keep-Alive header. */
  set keepAliveTimeout(ms: number) {
    this.#closing = `Connection: keep-alive\r\nKeep-Alive: timeout=${Math.floor(ms / 1000)}\r\n\r\n`;
  }

  /** The Date header, as text. */
  get dateLine(): string {
    const second = Math.floor(Date.now() / 1000);
    if (second !== this.#second) this.#date = `Date: ${new Date(second * 1000).toUTCString()}\r\n`;
    this.#second = second;
    return this.#date;
  }

  add(letter: Letter): void {
    if (this.#letters.push(letter) === 1) setImmediate(this.#flush);
  }

  readonly #flush = (): void => {
    const letters = this.#letters;
    this.#letters = [];
    for (const letter of letters) {
      try {
        letter.post();
      } catch (error) {
        this.onError(letter.exchange, error);
      }
    }
  };

  /**
   * Writes a whole response now. `lines` are its headers as text, with Content-Length, and `body`
   * is its bytes as Latin-1. Where the connection simply stays open, this spares Node checking each
   * line again and passing three pieces through the socket's queue.
   */
  send(exchange: Exchange, status: number, reason: string, lines: string, body: string): void {
    const { req, res } = exchange;
    const { socket } = res;
    if (exchange.done) return;
    const plain = res.shouldKeepAlive && req.httpVersionMinor === 1 && !exchange.awaitsContinue;
    if (!plain || !socket?.writable) {
      res.sendDate = false;
      res.writeHead(status, reason, parseLines(lines)).end(Buffer.from(body, "latin1"));
      return;
    }
    const head = `HTTP/1.1 ${status} ${reason}\r\n${lines}${this.#closing}`;
    socket.write(exchange.method === "HEAD" ? head : head + body, "latin1");
    // Node's own record of having sent a head, so that `end` only closes the books.
    const sent = res as typeof res & { _header: string; _headerSent: boolean };
    sent._header = head;
    sent._headerSent = true;
    res.end();
  }
}
