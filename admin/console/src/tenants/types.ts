import type { Tenant as ServerTenant } from "../../../src/tenants/schema.ts";
import type { Wire } from "../api/wire.ts";

export type Tenant = Wire<ServerTenant>;
