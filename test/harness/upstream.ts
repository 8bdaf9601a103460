import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";

export type Received = Pick<IncomingMessage, "method" | "url" | "headers" | "rawHeaders"> & {
  body: Buffer;
};
type Respond = (request: Received, res: ServerResponse) => void;

const echo: Respond = ({ method, url, headers, body }, res) => {
  res.setHeader("Content-Type", "application/json");
  res.end(JSON.stringify({ method, url, headers, body: body.toString() }));
};

/** Records each request once its body is in. Unless told otherwise, it answers with it as JSON. */
export async function startUpstream(respond: Respond = echo) {
  const requests: Received[] = [];
  const server = createServer({ keepAliveTimeout: 120_000 }, (req, res) => {
    const chunks: Buffer[] = [];
    req.on("data", (chunk) => chunks.push(chunk));
    req.on("end", () => {
      const { method, url, headers, rawHeaders } = req;
      const request = { method, url, headers, rawHeaders, body: Buffer.concat(chunks) };
      requests.push(request);
      respond(request, res);
    });
  });
  await once(server.listen({ host: "127.0.0.1", port: 0, backlog: 4096 }), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    server,
    requests,
    async stop() {
      const closed = once(server.close(), "close");
      server.closeAllConnections();
      await closed;
    },
  };
}
