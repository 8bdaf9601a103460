/** Keeps an actor that is confined to one tenant from reaching, or learning of, any other. */
import { type Column, eq, type SQL } from "drizzle-orm";
import { ApiError, invalidField } from "../api/problems.ts";
import type { Actor } from "./actor.ts";

/** A filter for every read. It makes another tenant's record look like one that does not exist. */
export function visibleTo({ tenant }: Actor, column: Column): SQL | undefined {
  return tenant === undefined ? undefined : eq(column, tenant);
}

/** For a tenant's id in a path: the same 404 as for one that does not exist. */
export function requireVisibleTenant({ tenant }: Actor, id: string): void {
  if (tenant !== undefined && tenant !== id) {
    throw new ApiError("not_found", "No tenant has that id.");
  }
}

/** For `tenant` in a body: the one named, else the actor's own. Call it before any lookup. */
export function tenantFor({ tenant }: Actor, named: string | null | undefined): string | undefined {
  if (tenant !== undefined && (named ?? tenant) !== tenant) {
    throw invalidField("tenant", `must be "${tenant}", to which this token is confined`);
  }
  return named ?? tenant;
}
