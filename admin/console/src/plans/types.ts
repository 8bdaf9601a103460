import type { UseQueryResult } from "@tanstack/react-query";
import type { Plan as ServerPlan } from "../../../src/plans/schema.ts";
import { useGet } from "../api/queries.ts";
import type { Page, Wire } from "../api/wire.ts";

export type Plan = Wire<ServerPlan>;

/** Plans to choose from. */
export function usePlans(): UseQueryResult<Page<Plan>> {
  return useGet<Page<Plan>>("/v1/plans", { limit: 1000 });
}
