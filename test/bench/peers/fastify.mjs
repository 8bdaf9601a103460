// Fastify as its documentation suggests for speed: auto-pipelined Redis, and one log line a request.
import { readFileSync } from "node:fs";
import proxy from "@fastify/http-proxy";
import rateLimit from "@fastify/rate-limit";
import Fastify from "fastify";
import { Redis } from "ioredis";
import pino from "pino";

const [port, upstream, redisUrl, keyFile] = process.argv.slice(2);
const keys = new Set(readFileSync(keyFile, "utf8").split("\n"));
const log = pino({ base: undefined }, pino.destination({ sync: false, minLength: 4096 }));
const app = Fastify({ keepAliveTimeout: 75_000 });

app.addHook("onRequest", (request, reply, done) => {
  if (keys.has(request.headers["x-api-key"])) done();
  else reply.code(401).send();
});
app.addHook("onResponse", ({ id, method, url }, { statusCode, elapsedTime }, done) => {
  log.info({ id, method, url, statusCode, elapsedTime }, "request");
  done();
});
await app.register(rateLimit, {
  max: 1e9,
  timeWindow: 1000,
  redis: new Redis(redisUrl, { enableAutoPipelining: true, maxRetriesPerRequest: 1 }),
  keyGenerator: (request) => request.headers["x-api-key"],
});
await app.register(proxy, {
  upstream,
  replyOptions: {
    rewriteRequestHeaders: (_request, { "x-api-key": _key, ...headers }) => ({
      ...headers,
      "x-identity-tenant": "bench",
    }),
  },
});
await app.listen({ host: "127.0.0.1", port: Number(port) });
