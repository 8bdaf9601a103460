import { type Endpoint, endpoint } from "../api/endpoint.ts";
import { deletedSchema, propagation } from "../api/fields.ts";
import { pageOf } from "../api/paging.ts";
import { newTenantSchema, tenantPatchSchema, tenantQuery, tenantSchema } from "./schema.ts";
import { createTenant, deleteTenant, getTenant, listTenants, updateTenant } from "./tenants.ts";

const writtenTenant = tenantSchema.extend(propagation);

export const tenantEndpoints: Endpoint[] = [
  endpoint({
    name: "createTenant",
    summary: "Create a tenant",
    method: "post",
    path: "/v1/tenants",
    permission: "tenants:write",
    body: newTenantSchema,
    status: 201,
    answer: writtenTenant,
    handle: (call, { body }) => createTenant(call, body),
  }),
  endpoint({
    name: "listTenants",
    summary: "List tenants, by id",
    method: "get",
    path: "/v1/tenants",
    permission: "tenants:read",
    query: tenantQuery,
    answer: pageOf(tenantSchema),
    handle: (call, { query }) => listTenants(call, query),
  }),
  endpoint({
    name: "getTenant",
    summary: "Get a tenant",
    method: "get",
    path: "/v1/tenants/{id}",
    permission: "tenants:read",
    answer: tenantSchema,
    handle: (call, { id }) => getTenant(call, id),
  }),
  endpoint({
    name: "updateTenant",
    summary: "Replace the given fields of a tenant",
    method: "patch",
    path: "/v1/tenants/{id}",
    permission: "tenants:write",
    body: tenantPatchSchema,
    answer: writtenTenant,
    handle: (call, { id, body }) => updateTenant(call, id, body),
  }),
  endpoint({
    name: "deleteTenant",
    summary: "Delete a tenant, with its keys and credits",
    method: "delete",
    path: "/v1/tenants/{id}",
    permission: "tenants:write",
    answer: deletedSchema,
    handle: (call, { id }) => deleteTenant(call, id),
  }),
];
