import { z } from "zod";
import { type Endpoint, endpoint } from "../api/endpoint.ts";
import { deletedSchema, propagation } from "../api/fields.ts";
import { pageOf } from "../api/paging.ts";
import { newTokenSchema, tokenPatchSchema, tokenQuery, tokenSchema } from "./schema.ts";
import {
  createToken,
  deleteToken,
  getToken,
  listTokens,
  revokeToken,
  updateToken,
} from "./tokens.ts";

const writtenToken = tokenSchema.extend(propagation);

export const tokenEndpoints: Endpoint[] = [
  endpoint({
    name: "createToken",
    summary: "Create an admin token, no stronger than the caller's",
    method: "post",
    path: "/v1/tokens",
    permission: "tokens:write",
    confinable: true,
    body: newTokenSchema,
    status: 201,
    answer: writtenToken.extend({ token: z.string().describe("The secret, shown this once.") }),
    handle: (call, { body }) => createToken(call, body),
  }),
  endpoint({
    name: "listTokens",
    summary: "List admin tokens, oldest first",
    method: "get",
    path: "/v1/tokens",
    permission: "tokens:read",
    confinable: true,
    query: tokenQuery,
    answer: pageOf(tokenSchema),
    handle: (call, { query }) => listTokens(call, query),
  }),
  endpoint({
    name: "getToken",
    summary: "Get an admin token",
    method: "get",
    path: "/v1/tokens/{id}",
    permission: "tokens:read",
    confinable: true,
    answer: tokenSchema,
    handle: (call, { id }) => getToken(call, id),
  }),
  endpoint({
    name: "updateToken",
    summary: "Replace the given fields of an admin token",
    method: "patch",
    path: "/v1/tokens/{id}",
    permission: "tokens:write",
    confinable: true,
    body: tokenPatchSchema,
    answer: writtenToken,
    handle: (call, { id, body }) => updateToken(call, id, body),
  }),
  endpoint({
    name: "deleteToken",
    summary: "Delete an admin token and its record",
    method: "delete",
    path: "/v1/tokens/{id}",
    permission: "tokens:write",
    confinable: true,
    answer: deletedSchema,
    handle: (call, { id }) => deleteToken(call, id),
  }),
  endpoint({
    name: "revokeToken",
    summary: "Revoke an admin token for good; safe to repeat",
    method: "post",
    path: "/v1/tokens/{id}/revoke",
    permission: "tokens:write",
    confinable: true,
    answer: writtenToken,
    handle: (call, { id }) => revokeToken(call, id),
  }),
];
