import { z } from "zod";
import { type Endpoint, endpoint } from "../api/endpoint.ts";
import { deletedSchema, propagation } from "../api/fields.ts";
import { pageOf } from "../api/paging.ts";
import { createKey, deleteKey, getKey, listKeys, revokeKey, updateKey } from "./keys.ts";
import { keyPatchSchema, keyQuery, keySchema, newKeySchema, revocationSchema } from "./schema.ts";

const writtenKey = keySchema.extend(propagation);

export const keyEndpoints: Endpoint[] = [
  endpoint({
    name: "createKey",
    summary: "Create a key",
    method: "post",
    path: "/v1/keys",
    permission: "keys:write",
    body: newKeySchema,
    status: 201,
    answer: writtenKey.extend({ key: z.string().describe("The secret, shown this once.") }),
    handle: (call, { body }) => createKey(call, body),
  }),
  endpoint({
    name: "listKeys",
    summary: "List keys, oldest first",
    method: "get",
    path: "/v1/keys",
    permission: "keys:read",
    query: keyQuery,
    answer: pageOf(keySchema),
    handle: (call, { query }) => listKeys(call, query),
  }),
  endpoint({
    name: "getKey",
    summary: "Get a key",
    method: "get",
    path: "/v1/keys/{id}",
    permission: "keys:read",
    answer: keySchema,
    handle: (call, { id }) => getKey(call, id),
  }),
  endpoint({
    name: "updateKey",
    summary: "Replace the given fields of a key",
    method: "patch",
    path: "/v1/keys/{id}",
    permission: "keys:write",
    body: keyPatchSchema,
    answer: writtenKey,
    handle: (call, { id, body }) => updateKey(call, id, body),
  }),
  endpoint({
    name: "deleteKey",
    summary: "Delete a key and its record",
    method: "delete",
    path: "/v1/keys/{id}",
    permission: "keys:write",
    answer: deletedSchema,
    handle: (call, { id }) => deleteKey(call, id),
  }),
  endpoint({
    name: "revokeKey",
    summary: "Revoke a key for good; safe to repeat",
    method: "post",
    path: "/v1/keys/{id}/revoke",
    permission: "keys:write",
    body: revocationSchema,
    answer: writtenKey,
    handle: (call, { id, body }) => revokeKey(call, id, body.reason ?? null),
  }),
];
