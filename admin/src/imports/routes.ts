import { z } from "zod";
import { type Endpoint, endpoint } from "../api/endpoint.ts";
import { applyImport, importList } from "./apply.ts";
import {
  applySchema,
  importListSchema,
  importResultSchema,
  importRowsSchema,
  newImportSchema,
  openedImportSchema,
} from "./schema.ts";
import { discardImport, openImport, stageRows } from "./staging.ts";

export const importEndpoints: Endpoint[] = [
  endpoint({
    name: "importKeys",
    summary: "Import a short list of existing keys, all or none",
    method: "post",
    path: "/v1/import",
    permission: "imports:write",
    body: importListSchema,
    answer: importResultSchema,
    handle: (call, { body }) => importList(call, body),
  }),
  endpoint({
    name: "openImport",
    summary: "Begin an import too large for one call",
    method: "post",
    path: "/v1/imports",
    permission: "imports:write",
    body: newImportSchema,
    status: 201,
    answer: openedImportSchema,
    handle: (call, { body }) => openImport(call, body),
  }),
  endpoint({
    name: "stageImportRows",
    summary: "Add rows to an import",
    method: "post",
    path: "/v1/imports/{id}/rows",
    permission: "imports:write",
    body: importRowsSchema,
    answer: z.object({ staged: z.int() }),
    handle: (call, { id, body }) => stageRows(call, id, body),
  }),
  endpoint({
    name: "applyImport",
    summary: "Import every staged row, or none",
    method: "post",
    path: "/v1/imports/{id}/apply",
    permission: "imports:write",
    body: applySchema,
    answer: importResultSchema,
    handle: (call, { id, body }) => applyImport(call, id, body),
  }),
  endpoint({
    name: "discardImport",
    summary: "Discard staged rows; keys already imported stay",
    method: "delete",
    path: "/v1/imports/{id}",
    permission: "imports:write",
    answer: z.object({ id: z.string(), deleted: z.literal(true) }),
    handle: (call, { id }) => discardImport(call, id),
  }),
];
