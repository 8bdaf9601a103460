import { type Endpoint, endpoint } from "../api/endpoint.ts";
import { pageOf } from "../api/paging.ts";
import { getAlert, listAlerts, resolveAlert } from "./alerts.ts";
import { alertQuery, alertSchema, resolutionSchema } from "./schema.ts";

export const alertEndpoints: Endpoint[] = [
  endpoint({
    name: "listAlerts",
    summary: "List alerts, newest first",
    method: "get",
    path: "/v1/alerts",
    permission: "alerts:read",
    confinable: true,
    query: alertQuery,
    answer: pageOf(alertSchema),
    handle: (call, { query }) => listAlerts(call, query),
  }),
  endpoint({
    name: "getAlert",
    summary: "Get an alert",
    method: "get",
    path: "/v1/alerts/{id}",
    permission: "alerts:read",
    confinable: true,
    answer: alertSchema,
    handle: (call, { id }) => getAlert(call, id),
  }),
  endpoint({
    name: "resolveAlert",
    summary: "Resolve an alert; a key that it disabled stays disabled",
    method: "post",
    path: "/v1/alerts/{id}/resolve",
    permission: "alerts:write",
    confinable: true,
    body: resolutionSchema,
    answer: alertSchema,
    handle: (call, { id, body }) => resolveAlert(call, id, body.note ?? null),
  }),
];
