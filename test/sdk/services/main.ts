// One service in each framework, as a user of the installed package would write it.
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { serve } from "@hono/node-server";
import { currentIdentity, optionalIdentity } from "@tollgate/sdk";
import * as forExpress from "@tollgate/sdk/express";
import * as forFastify from "@tollgate/sdk/fastify";
import * as forHono from "@tollgate/sdk/hono";
import express from "express";
import Fastify from "fastify";
import { Hono } from "hono";

const [jwksUrl = "", deadUrl = "", ...ports] = process.argv.slice(2);
const [honoPort, expressPort, fastifyPort] = ports.map(Number);

const mounts = (audience: string) =>
  Object.entries({
    usual: { jwksUrl, audience },
    renamed: { jwksUrl, audience, header: "X-Caller" },
    cut: { jwksUrl: deadUrl, audience },
  });

async function report(given: { tenant: string }, body: unknown) {
  await sleep(5);
  return { identity: currentIdentity(), given: given.tenant, body };
}
const open = () => ({ tenant: optionalIdentity()?.tenant ?? null });

const hono = new Hono<forHono.IdentityEnv>();
hono.get("/open", (c) => c.json(open()));
hono.get("/unmounted", forHono.requireScopes("a"), (c) => c.json({}));
for (const [name, options] of mounts("hono")) hono.use(`/${name}/*`, forHono.identify(options));
hono.post("/:mount/me", async (c) => c.json(await report(c.var.identity, await c.req.json())));
hono.get("/usual/all", forHono.requireScopes("orders:read", "admin"), (c) => c.json({}));
hono.get("/usual/any", forHono.requireAnyScope("orders:read", "admin"), (c) => c.json({}));

const app = express();
app.get("/open", (_req, res) => res.json(open()));
app.get("/unmounted", forExpress.requireScopes("a"), (_req, res) => res.json({}));
for (const [name, options] of mounts("express")) app.use(`/${name}`, forExpress.identify(options));
app.post("/:mount/me", express.json({ limit: "1mb" }), async (req, res) => {
  res.json(await report(req.identity, req.body));
});
app.post("/usual/events", (req, res) => req.resume().on("end", () => res.json(open())));
app.get("/usual/all", forExpress.requireScopes("orders:read", "admin"), (_req, res) =>
  res.json({}),
);
app.get("/usual/any", forExpress.requireAnyScope("orders:read", "admin"), (_req, res) =>
  res.json({}),
);

const fastify = Fastify();
fastify.get("/open", async () => open());
fastify.get("/unmounted", { onRequest: forFastify.requireScopes("a") }, async () => ({}));
for (const [name, options] of mounts("fastify")) {
  fastify.register(
    async (scope) => {
      scope.addHook("onRequest", forFastify.identify(options));
      scope.addHook("preHandler", () => sleep(1));
      scope.addContentTypeParser("text/x-raw", (_request, raw, done) => {
        raw.resume().on("end", () => done(null, open()));
      });
      scope.post("/me", (request) => report(request.identity, request.body));
      scope.post("/events", async (request) => request.body);
      const all = forFastify.requireScopes("orders:read", "admin");
      const any = forFastify.requireAnyScope("orders:read", "admin");
      scope.get("/all", { onRequest: all }, async () => ({}));
      scope.get("/any", { preHandler: any }, async () => ({}));
    },
    { prefix: `/${name}` },
  );
}

await Promise.all([
  once(serve({ fetch: hono.fetch, hostname: "127.0.0.1", port: honoPort }), "listening"),
  once(app.listen(Number(expressPort), "127.0.0.1"), "listening"),
  fastify.listen({ host: "127.0.0.1", port: fastifyPort }),
]);
console.log("listening");
