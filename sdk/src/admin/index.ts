export { type AdminClientOptions, createAdminClient } from "./client.ts";
export { AdminApiError, AdminConnectionError, type AdminErrorCode } from "./errors.ts";
export type * from "./generated.ts";
export type { CallOptions, IdempotentOptions, Paged, Report } from "./types.ts";
