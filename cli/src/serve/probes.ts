import { createServer } from "node:http";
import { type ListenAddress, type Listener, listen } from "@tollgate/shared/http/listen";
import type { Registry } from "prom-client";

/** Serves /metrics, /healthz and /readyz. `unready` says why the process cannot serve, if so. */
export function startProbes(
  address: ListenAddress,
  metrics: Pick<Registry, "contentType" | "metrics">,
  unready: () => string | undefined,
): Promise<Listener> {
  const server = createServer({ requestTimeout: 10_000 }, (req, res) => {
    const answer = (status: number, text: string, type = "text/plain; charset=utf-8"): void => {
      res.writeHead(status, {
        "Content-Type": type,
        "Content-Length": Buffer.byteLength(text),
        "Cache-Control": "no-store",
        "X-Content-Type-Options": "nosniff",
      });
      res.end(text);
    };
    const path = req.url?.split("?", 1)[0];
    // HAProxy's health check asks with OPTIONS unless told otherwise.
    if (req.method !== "GET" && req.method !== "HEAD" && req.method !== "OPTIONS") {
      res.setHeader("Allow", "GET, HEAD, OPTIONS");
      answer(405, "Use GET.\n");
    } else if (path === "/healthz") {
      answer(200, "ok\n");
    } else if (path === "/readyz") {
      const reason = unready();
      answer(reason ? 503 : 200, `${reason ?? "ok"}\n`);
    } else if (path === "/metrics") {
      metrics.metrics().then(
        (text) => answer(200, text, metrics.contentType),
        () => answer(500, "A metric could not be collected.\n"),
      );
    } else {
      answer(404, "This listener serves /metrics, /healthz and /readyz.\n");
    }
  });
  return listen(server, "metrics", address);
}
