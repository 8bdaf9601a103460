import { type Endpoint, endpoint } from "../api/endpoint.ts";
import { propagation } from "../api/fields.ts";
import { readLimits, resetLimits } from "./limits.ts";
import { limitsQuery, resetAnswerSchema, resetSchema, stateSchema } from "./schema.ts";

export const limitEndpoints: Endpoint[] = [
  endpoint({
    name: "getLimits",
    summary: "Read what a tenant has used and has left",
    method: "get",
    path: "/v1/tenants/{id}/limits",
    permission: "limits:read",
    confinable: true,
    query: limitsQuery,
    answer: stateSchema,
    handle: (call, { id, query }) => readLimits(call, id, query.key),
  }),
  endpoint({
    name: "resetLimits",
    summary: "Forget what a tenant has used of one limit, or of all",
    method: "post",
    path: "/v1/tenants/{id}/limits/reset",
    permission: "limits:write",
    body: resetSchema,
    answer: resetAnswerSchema.extend(propagation),
    handle: (call, { id, body }) => resetLimits(call, id, body.name),
  }),
];
