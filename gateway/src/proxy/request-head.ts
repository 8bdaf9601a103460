import type { Socket } from "node:net";
import type { Exchange } from "../exchange.ts";

const EMPTY = "content-length: 0\r\n";

/** Passes the next text written to the socket, which is a request's head, through `edit`. */
function editNextWrite(socket: Socket, edit: (head: string) => string): void {
  const { write } = socket;
  socket.write = (head: string): boolean => {
    socket.write = write;
    return socket.write(edit(head), "latin1");
  };
}

/**
 * Puts back what undici will not write: the `*` of `OPTIONS *`, and a `Content-Length: 0` on
 * methods such as DELETE, without which some servers answer 411. Call it just before the write.
 */
export function restoreRequestHead(socket: Socket, { path, req }: Exchange): void {
  if (path === "*") editNextWrite(socket, (head) => head.replace(" / ", " * "));
  if (req.headers["content-length"] === "0") {
    editNextWrite(socket, (head) =>
      head.includes(`\n${EMPTY}`) ? head : `${head.slice(0, -2)}${EMPTY}\r\n`,
    );
  }
}
