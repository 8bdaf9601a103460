import type { HeaderList } from "@tollgate/shared/refusal";
import type { Exchange } from "../exchange.ts";
import type { Destination } from "./destination.ts";
import { formatLines } from "./fields.ts";
import { requestTrailers } from "./request-trailers.ts";

const EMPTY = "content-length: 0\r\n";
const CHUNKED = "transfer-encoding: chunked\r\n";
const LAST_CHUNK = "\r\n0\r\n\r\n";

/**
 * The header and trailer lines of a request to an upstream. undici is given only those that it acts
 * on; the rest join its text on the way to the socket. Each came through Node's parser or was made
 * by us from checked parts, and undici's second look at them cost a twentieth of the CPU.
 */
export class RequestHead {
  constructor(
    private readonly exchange: Exchange,
    private readonly destination: Destination,
    /** For undici: Host and Content-Length. */
    readonly framing: HeaderList,
    private readonly text: string,
  ) {}

  /** Takes each text that undici writes: the head, and then what goes between chunks. */
  complete(written: string): string {
    if (!written.startsWith("\r")) return this.#head(written);
    return written === LAST_CHUNK ? `\r\n${this.#ending()}` : written;
  }

  /**
   * Adds our lines after the request line and Host. Also puts back what undici will not write: the
   * `*` of `OPTIONS *`, a `Content-Length: 0` on methods such as DELETE, without which some servers
   * answer 411, and the chunking of a body that is nothing but trailers.
   */
  #head(written: string): string {
    const { path, req } = this.exchange;
    let head = path === "*" ? written.replace(" / ", " * ") : written;
    if (req.rawTrailers.length > 0 && head.endsWith("\r\n\r\n")) {
      head = `${head.replace(EMPTY, "").slice(0, -2)}${CHUNKED}\r\n${this.#ending()}`;
    }
    const at = head.indexOf("\n", head.indexOf("\n") + 1) + 1;
    let { text } = this;
    if (req.headers["content-length"] === "0" && !head.includes(`\n${EMPTY}`)) text += EMPTY;
    if (req.headers.trailer !== undefined && !head.includes(`\n${CHUNKED}`)) {
      text = text.replace(/^trailer:.*\r\n/gim, "");
    }
    return head.slice(0, at) + text + head.slice(at);
  }

  #ending(): string {
    return `0\r\n${formatLines(requestTrailers(this.exchange, this.destination))}\r\n`;
  }
}
