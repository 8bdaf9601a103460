import { checkBodySize } from "@tollgate/gateway/edge/admission";
import { refuse } from "@tollgate/gateway/edge/refuse";
import { startEdge } from "@tollgate/gateway/edge/server";
import { formatLines } from "@tollgate/gateway/proxy/fields";
import { createProxy } from "@tollgate/gateway/proxy/proxy";
import { configSchema } from "@tollgate/shared/config/schema";
import { createLogger } from "@tollgate/shared/log";
import { expect, onTestFinished } from "vitest";
import { echo, httpUpstream } from "./wire.ts";

/**
 * The edge wired straight to the proxy, in this process, with every request taking the first route.
 * `decide(exchange, forward)` stands in for the decision.
 */
export async function startRig(url, options = {}) {
  const { upstream, route, otherRoutes = [], identity = [], decide, server, ...rest } = options;
  const config = configSchema.parse({
    listen: { gateway: 0 },
    server: { drainTimeout: "0s", ...server },
    upstreams: { api: { url, ...upstream } },
    routes: [{ name: "all", upstream: "api", ...route }, ...otherRoutes],
    ...rest,
  });
  const log = createLogger("silent");
  const proxy = createProxy(config, log);
  const destination = proxy.destination(config.routes[0], "api");
  const started = [];
  const done = [];
  const edge = await startEdge({
    config,
    log,
    onRequest(exchange) {
      started.push(exchange);
      const refusal = checkBodySize(exchange, config.routes[0]);
      const forward = () => proxy.forward(exchange, destination, formatLines(identity));
      if (refusal) refuse(exchange, refusal);
      else if (decide) decide(exchange, forward);
      else forward();
    },
    onShed: (exchange) => exchange.responseHeaders.push("X-Shed", "yes"),
    onDone: (exchange) => done.push({ ...exchange }),
  });
  onTestFinished(async () => {
    await edge.close();
    await proxy.close();
    expect(edge.inFlight).toBe(0);
  });
  async function finished(count = 1) {
    await expect.poll(() => done.length, { interval: 10 }).toBe(count);
    return done.at(-1);
  }
  return { url: edge.url, edge, proxy, config, started, done, finished };
}

export async function startEchoRig({ base = "", ...options } = {}) {
  const upstream = await httpUpstream(echo);
  return { ...(await startRig(upstream.url + base, options)), upstream };
}
