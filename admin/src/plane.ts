import { randomUUID } from "node:crypto";
import { createServer } from "node:http";
import { getRequestListener } from "@hono/node-server";
import { listen } from "@tollgate/shared/http/listen";
import type { Plane, PlaneParts } from "@tollgate/shared/plane";
import { acceptAdminToken } from "./access/admin-token.ts";
import { createApp } from "./api/app.ts";
import { type AdminParts, createCall } from "./api/call.ts";
import { reportingOutages } from "./api/outage.ts";
import { ApiError } from "./api/problems.ts";
import { ENDPOINTS, JOBS } from "./features.ts";
import { startJobs } from "./jobs/runner.ts";
import { startCourier } from "./webhooks/courier.ts";

/** Bodies are small, so a client that takes longer than this over one has stalled. */
const REQUEST_TIMEOUT_MS = 30_000;

export async function startAdmin(given: PlaneParts, adminToken: string): Promise<Plane> {
  const { config, store, vault, limiter, log, metrics } = given;
  const parts: AdminParts = { config, vault, limiter, store: reportingOutages(store, log) };
  const authenticate = acceptAdminToken(adminToken, parts.store);
  const app = createApp({ parts, endpoints: ENDPOINTS, authenticate, log, metrics });

  const server = createServer(
    { requestTimeout: REQUEST_TIMEOUT_MS, keepAliveTimeout: config.server.keepAliveTimeout },
    getRequestListener(app.fetch, {
      // The gateway may share this process, and its globals.
      overrideGlobalObjects: false,
      errorHandler: () =>
        new ApiError("request_invalid", "Send a valid URL and Host.").toResponse(randomUUID()),
    }),
  );
  const listener = await listen(server, "admin", config.listen.admin);
  const background = { call: () => createCall({ ...parts, store }), log, metrics };
  const jobs = startJobs({ jobs: JOBS, ...background });
  const courier = startCourier(background);

  return {
    urls: { admin: listener.url },
    unready: () => (server.listening ? undefined : "the admin API is shutting down"),
    async reload(next) {
      parts.config = next;
    },
    async close() {
      await Promise.all([
        listener.close(parts.config.server.drainTimeout),
        jobs.close(),
        courier.close(),
      ]);
    },
  };
}
