import type { RouteConfig } from "../config/route.ts";

/** Servers answer HEAD with their GET handler, so it must meet the same route. */
export function takesMethod({ methods }: RouteConfig, method: string): boolean {
  return !methods || methods.includes(method) || (method === "HEAD" && methods.includes("GET"));
}

/** The methods that a route names, with the HEAD that GET brings. */
export function namedMethods({ methods = [] }: RouteConfig): string[] {
  return [...new Set(methods.flatMap((method) => (method === "GET" ? [method, "HEAD"] : method)))];
}
