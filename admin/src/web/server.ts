import { randomUUID } from "node:crypto";
import { createServer } from "node:http";
import { getRequestListener } from "@hono/node-server";
import type { Config } from "@tollgate/shared/config/schema";
import { type ListenAddress, type Listener, listen } from "@tollgate/shared/http/listen";
import type { App } from "../api/app.ts";
import { ApiError } from "../api/problems.ts";
import type { Pages } from "./pages.ts";

/** Bodies are small, so a client that takes longer than this over one has stalled. */
const REQUEST_TIMEOUT_MS = 30_000;
/** Leaves file descriptors for a gateway in the same process, however many strangers connect. */
const MAX_CONNECTIONS = 2000;

/** Serves the web app and an API on the listener of that name. */
export function startListener(
  name: "admin" | "portal",
  address: ListenAddress,
  { keepAliveTimeout, headersTimeout }: Config["server"],
  pages: Pages,
  app: App,
): Promise<Listener> {
  const server = createServer(
    {
      requestTimeout: REQUEST_TIMEOUT_MS,
      headersTimeout: Math.min(headersTimeout, REQUEST_TIMEOUT_MS),
      keepAliveTimeout,
    },
    getRequestListener((request, env) => pages(request) ?? app.fetch(request, env), {
      // The gateway may share this process, and its globals.
      overrideGlobalObjects: false,
      errorHandler: () =>
        new ApiError("request_invalid", "Send a valid URL and Host.").toResponse(randomUUID()),
    }),
  );
  if (name === "portal") server.maxConnections = MAX_CONNECTIONS;
  return listen(server, name, address);
}
