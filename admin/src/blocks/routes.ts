import { type Endpoint, endpoint } from "../api/endpoint.ts";
import { deletedSchema, propagation } from "../api/fields.ts";
import { pageOf } from "../api/paging.ts";
import { createBlock, deleteBlock, getBlock, listBlocks, updateBlock } from "./blocks.ts";
import { blockPatchSchema, blockQuery, blockSchema, newBlockSchema } from "./schema.ts";

const writtenBlock = blockSchema.extend(propagation);

export const blockEndpoints: Endpoint[] = [
  endpoint({
    name: "createBlock",
    summary: "Block an address or range on every gateway",
    method: "post",
    path: "/v1/blocks",
    permission: "blocks:write",
    body: newBlockSchema,
    status: 201,
    answer: writtenBlock,
    handle: (call, { body }) => createBlock(call, body),
  }),
  endpoint({
    name: "listBlocks",
    summary: "List address blocks, oldest first",
    method: "get",
    path: "/v1/blocks",
    permission: "blocks:read",
    query: blockQuery,
    answer: pageOf(blockSchema),
    handle: (call, { query }) => listBlocks(call, query),
  }),
  endpoint({
    name: "getBlock",
    summary: "Get a block",
    method: "get",
    path: "/v1/blocks/{id}",
    permission: "blocks:read",
    answer: blockSchema,
    handle: (call, { id }) => getBlock(call, id),
  }),
  endpoint({
    name: "updateBlock",
    summary: "Replace the given fields of a block",
    method: "patch",
    path: "/v1/blocks/{id}",
    permission: "blocks:write",
    body: blockPatchSchema,
    answer: writtenBlock,
    handle: (call, { id, body }) => updateBlock(call, id, body),
  }),
  endpoint({
    name: "deleteBlock",
    summary: "Unblock an address or range",
    method: "delete",
    path: "/v1/blocks/{id}",
    permission: "blocks:write",
    answer: deletedSchema,
    handle: (call, { id }) => deleteBlock(call, id),
  }),
];
