import { once } from "node:events";
import { createServer as createHttpServer, request } from "node:http";
import { connect, createServer } from "node:net";
import { expect, onTestFinished } from "vitest";

export const OK = "HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nok";

/** Listens on loopback until the test ends. */
export async function serve(server, port = 0) {
  const sockets = new Set();
  const served = { url: "", port, connections: 0, sockets, stop };
  server.on("connection", (socket) => {
    served.connections++;
    sockets.add(socket);
    socket.on("error", () => {}).on("close", () => sockets.delete(socket));
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  served.port = server.address().port;
  served.url = `http://127.0.0.1:${served.port}`;
  function stop() {
    server.close();
    for (const socket of sockets) socket.destroy();
  }
  onTestFinished(stop);
  return served;
}

export function httpUpstream(handler, port = 0) {
  return serve(createHttpServer({ requestTimeout: 0 }, handler), port);
}

/** Answers with the request that it read, as JSON. */
export async function echo(req, res) {
  const chunks = await req.toArray().catch(() => []);
  const { method, url, headers, rawHeaders, rawTrailers } = req;
  const body = Buffer.concat(chunks).toString("latin1");
  res.end(JSON.stringify({ method, url, headers, rawHeaders, rawTrailers, body }));
}

/** Answers each request head with exact bytes, or by calling `reply(socket, head)`. */
export async function rawUpstream(reply = OK) {
  const heads = [];
  const server = createServer((socket) => {
    socket.on("data", (chunk) => {
      const text = chunk.toString("latin1");
      if (!/^[A-Z-]+ \S+ HTTP\/1\.1\r\n/.test(text)) return;
      heads.push(text);
      if (typeof reply === "string") socket.write(reply, "latin1");
      else reply(socket, text);
    });
  });
  return Object.assign(await serve(server), { heads });
}

/** A client that writes exact bytes and collects what comes back. */
export function rawClient(url, text = "", options = {}) {
  const socket = connect({ port: Number(new URL(url).port), host: "127.0.0.1", ...options });
  const client = {
    socket,
    received: "",
    error: undefined,
    closed: new Promise((resolve) => socket.on("close", () => resolve(client.received))),
    sees: (part) => expect.poll(() => client.received, { interval: 10 }).toContain(part),
  };
  socket.on("data", (chunk) => {
    client.received += chunk.toString("latin1");
  });
  socket.on("error", (error) => {
    client.error = error.code;
  });
  socket.write(text, "latin1");
  onTestFinished(() => void socket.destroy());
  return client;
}

export function head(line, ...fields) {
  return [`${line} HTTP/1.1`, "Host: api.test", ...fields, "", ""].join("\r\n");
}

/** One request on its own connection; resolves to all the bytes of the answer. */
export function ask(url, line, ...fields) {
  return rawClient(url, head(line, "Connection: close", ...fields)).closed;
}

export const bodyOf = (response) => response.slice(response.indexOf("\r\n\r\n") + 4);
export const jsonOf = (response) => JSON.parse(bodyOf(response));

/** A request through Node's own client. Rejects if the response is cut short. */
export async function call(url, { body, ...options } = {}, send = request) {
  const req = send(url, { agent: false, ...options }).end(body);
  const [res] = await once(req, "response");
  req.on("error", () => {});
  const bytes = Buffer.concat(await res.toArray());
  const text = bytes.toString();
  const { statusCode: status, headers } = res;
  return { status, headers, bytes, text, json: () => JSON.parse(text) };
}
