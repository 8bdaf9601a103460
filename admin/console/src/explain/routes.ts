import type { UseQueryResult } from "@tanstack/react-query";
import type { RouteList } from "../../../src/explain/schema.ts";
import { useGet } from "../api/queries.ts";
import { useCan } from "../shell/session.ts";

export type Route = RouteList["data"][number];

/** The gateway's routes. Tenants' members are not shown them. */
export function useRoutes(): UseQueryResult<RouteList> {
  return useGet<RouteList>("/v1/routes", {}, { enabled: useCan()("routes:read") });
}
