import type { Socket } from "node:net";

/** Every response starts with this, whatever the upstream goes on to say. */
const OPENING = "HTTP/1.1 ";
/** The wait after each byte but the last: short for a near client, long enough for a far one. */
const PAUSES_MS = [5, 20, 75, 200, 400, 800, 2500, 10_000];

/**
 * A client that has closed only its sending side looks just like one that has left, until it is
 * sent something: the second then resets the connection, and a further write fails. So this sends
 * the coming response's first bytes ahead, one at a time, and leaves them out when it comes.
 */
export function probeHalfClosed(socket: Socket): void {
  const { write } = socket;
  let sent = 0;
  let timer: NodeJS.Timeout | undefined;

  function sendNext(): void {
    if (!socket.writable) return;
    write.call(socket, OPENING.charAt(sent));
    const pause = PAUSES_MS[sent++];
    if (pause !== undefined) timer = setTimeout(sendNext, pause).unref();
  }

  socket.write = (head: string, ...rest: unknown[]): boolean => {
    clearTimeout(timer);
    socket.write = write;
    return Reflect.apply(write, socket, [head.slice(sent), ...rest]);
  };
  socket.once("close", () => clearTimeout(timer));
  sendNext();
}
