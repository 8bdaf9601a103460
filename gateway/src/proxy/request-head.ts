import type { HeaderList } from "@tollgate/shared/refusal";
import type { Exchange } from "../exchange.ts";

const EMPTY = "content-length: 0\r\n";

/**
 * The head of a request to an upstream. undici is given only the lines that it acts on; the rest
 * join its text on the way to the socket. Each came through Node's parser or was made by us from
 * checked parts, and undici's second look at them cost a twentieth of the CPU.
 */
export class RequestHead {
  constructor(
    private readonly exchange: Exchange,
    /** For undici: Host and Content-Length. */
    readonly framing: HeaderList,
    private readonly text: string,
  ) {}

  /**
   * Adds our lines after the request line and Host. Also puts back what undici will not write: the
   * `*` of `OPTIONS *`, and a `Content-Length: 0` on methods such as DELETE, without which some
   * servers answer 411.
   */
  complete(written: string): string {
    const { path, req } = this.exchange;
    const head = path === "*" ? written.replace(" / ", " * ") : written;
    const at = head.indexOf("\n", head.indexOf("\n") + 1) + 1;
    const dropped = req.headers["content-length"] === "0" && !head.includes(`\n${EMPTY}`);
    return head.slice(0, at) + (dropped ? this.text + EMPTY : this.text) + head.slice(at);
  }
}
