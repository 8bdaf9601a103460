import type { Endpoint } from "./api/endpoint.ts";
import { auditEndpoints } from "./audit/routes.ts";
import { keyEndpoints } from "./keys/routes.ts";
import { planEndpoints } from "./plans/routes.ts";
import { tenantEndpoints } from "./tenants/routes.ts";

export const ENDPOINTS: readonly Endpoint[] = [
  ...planEndpoints,
  ...tenantEndpoints,
  ...keyEndpoints,
  ...auditEndpoints,
];
