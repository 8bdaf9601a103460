import { z } from "zod";
import { type Endpoint, endpoint } from "../api/endpoint.ts";
import { pageOf } from "../api/paging.ts";
import { auditQuery, entrySchema, listAudit } from "./audit.ts";
import { exportAudit, exportQuery, FORMATS } from "./export.ts";

export const auditEndpoints: Endpoint[] = [
  endpoint({
    name: "listAudit",
    summary: "List changes, newest first",
    method: "get",
    path: "/v1/audit",
    permission: "audit:read",
    confinable: true,
    query: auditQuery,
    answer: pageOf(entrySchema),
    handle: (call, { query }) => listAudit(call, query),
  }),
  endpoint({
    name: "exportAudit",
    summary: "Download every matching change, oldest first, as JSON lines or CSV",
    method: "get",
    path: "/v1/audit/export",
    permission: "audit:read",
    confinable: true,
    query: exportQuery,
    answer: z.instanceof(Response),
    streams: Object.values(FORMATS).map(({ type }) => type),
    handle: (call, { query }) => exportAudit(call, query),
  }),
];
