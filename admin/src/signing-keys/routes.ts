import { type Endpoint, endpoint } from "../api/endpoint.ts";
import { deletedSchema, propagation } from "../api/fields.ts";
import { pageOf } from "../api/paging.ts";
import {
  deleteSigningKey,
  listSigningKeys,
  rotateSigningKey,
  signingKeySchema,
} from "./signing-keys.ts";

export const signingKeyEndpoints: Endpoint[] = [
  endpoint({
    name: "listSigningKeys",
    summary: "List the keys that sign tokens, oldest first",
    method: "get",
    path: "/v1/signing-keys",
    permission: "signing-keys:read",
    answer: pageOf(signingKeySchema),
    handle: listSigningKeys,
  }),
  endpoint({
    name: "rotateSigningKey",
    summary: "Publish a new signing key, which takes over shortly",
    method: "post",
    path: "/v1/signing-keys/rotate",
    permission: "signing-keys:write",
    status: 201,
    answer: signingKeySchema.extend(propagation),
    handle: rotateSigningKey,
  }),
  endpoint({
    name: "deleteSigningKey",
    summary: "Stop publishing a key that does not sign, which voids its tokens",
    method: "delete",
    path: "/v1/signing-keys/{id}",
    permission: "signing-keys:write",
    answer: deletedSchema,
    handle: (call, { id }) => deleteSigningKey(call, id),
  }),
];
