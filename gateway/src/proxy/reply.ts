import type { HeaderList } from "@tollgate/shared/refusal";
import type { Letter } from "../edge/outbox.ts";
import type { Exchange } from "../exchange.ts";
import { formatLines } from "./fields.ts";

/** A body up to this size usually comes in one read with its headers. */
const SHORT_BODY = 4096;
const NOTHING = Buffer.alloc(0);

/**
 * The client's side of an upstream's response. A short one waits in the outbox, to be written in
 * one piece; any other, and a short one that does not arrive whole, streams through Node.
 */
export class Reply implements Letter {
  /** All of the body has been taken. */
  ended = false;
  #held: boolean;
  #body = "";

  /** `length` is the number of body bytes to come, where that is known. */
  constructor(
    readonly exchange: Exchange,
    private readonly status: number,
    private readonly reason: string,
    private readonly lines: HeaderList,
    private readonly length: number | undefined,
  ) {
    this.#held = length !== undefined && length <= SHORT_BODY;
    this.ended = length === 0;
    if (this.#held) exchange.outbox.add(this);
    else this.#stream();
  }

  post(): void {
    if (!this.#held || this.exchange.done) return;
    const { exchange } = this;
    if (this.ended) {
      exchange.outbox.send(exchange, this.status, this.reason, formatLines(this.lines), this.#body);
    } else {
      this.#stream();
    }
  }

  #stream(): void {
    const { res } = this.exchange;
    this.#held = false;
    res.sendDate = false;
    res.writeHead(this.status, this.reason, this.lines);
    // Node holds this for a tick, so the headers share a write with any body that came with them.
    // Its flushHeaders() would write Latin-1 header bytes as UTF-8.
    res.write(NOTHING);
  }

  /** False if the client must first take what it has been sent. */
  write(chunk: Buffer): boolean {
    const { exchange } = this;
    exchange.bytesOut += chunk.length;
    this.ended = exchange.bytesOut === this.length;
    if (this.#held && chunk.length === this.length) {
      this.#body = chunk.toString("latin1");
      return true;
    }
    if (this.#held) this.#stream();
    if (!this.ended) return exchange.res.write(chunk);
    exchange.res.end(chunk);
    return true;
  }

  /** For a body whose length was not known. */
  end(trailers: HeaderList = []): void {
    const { res } = this.exchange;
    this.ended = true;
    const pairs = trailers.flatMap((name, i): [string, string][] =>
      i % 2 ? [] : [[name, trailers[i + 1] ?? ""]],
    );
    if (pairs.length > 0) res.addTrailers(pairs);
    res.end();
  }
}
