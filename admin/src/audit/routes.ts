import { type Endpoint, endpoint } from "../api/endpoint.ts";
import { pageOf } from "../api/paging.ts";
import { auditQuery, entrySchema, listAudit } from "./audit.ts";

export const auditEndpoints: Endpoint[] = [
  endpoint({
    name: "listAudit",
    summary: "List changes, newest first",
    method: "get",
    path: "/v1/audit",
    permission: "audit:read",
    query: auditQuery,
    answer: pageOf(entrySchema),
    handle: (call, { query }) => listAudit(call, query),
  }),
];
