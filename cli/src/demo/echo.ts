import { createServer } from "node:http";
import { AddressSet } from "@tollgate/shared/access/addresses";
import { loadConfig } from "@tollgate/shared/config/load";
import { type Listener, listen } from "@tollgate/shared/http/listen";

/** Whether a gateway with no config file would be reachable from this machine alone. */
export function wantsLoopback(env: NodeJS.ProcessEnv): boolean {
  const { host } = loadConfig({ env }).config.listen.gateway;
  return host === "localhost" || new AddressSet(["127.0.0.0/8", "::1"]).has(host);
}

/** The demo's upstream: it answers with the request that it received. */
export function startEcho(): Promise<Listener> {
  const server = createServer((req, res) => {
    let bodyBytes = 0;
    req.on("data", (chunk: Buffer) => {
      bodyBytes += chunk.length;
    });
    req.on("end", () => {
      const { method, url, headers } = req;
      res.writeHead(200, { "Content-Type": "application/json" });
      res.end(`${JSON.stringify({ method, url, headers, bodyBytes }, null, 2)}\n`);
    });
  });
  return listen(server, "demo", { host: "127.0.0.1", port: 0 });
}
