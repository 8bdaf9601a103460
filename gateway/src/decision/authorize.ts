import { hasScope } from "@tollgate/shared/access/scopes";
import type { RouteConfig } from "@tollgate/shared/config/route";
import { Refusal } from "@tollgate/shared/refusal";
import type { Caller } from "../auth/caller.ts";
import { unauthorized } from "../auth/refusals.ts";

const REVOKED = unauthorized("key_revoked", "This API key has been revoked. Ask for a new one.");
const EXPIRED = unauthorized("key_expired", "This API key has expired. Ask for a new one.");
const REPLACED = unauthorized(
  "key_expired",
  "This API key was rotated and its grace period is over. Use the key that replaced it.",
);
const DISABLED = unauthorized(
  "key_disabled",
  "This API key is disabled. Ask for it to be enabled.",
);
const SUSPENDED = new Refusal(
  "tenant_suspended",
  "This account is suspended. Contact the provider of this API.",
);

function scopeMissing(needs: string, scopes: string[]): Refusal {
  const list = scopes.join(" ");
  return new Refusal("scope_missing", `This request needs ${needs}: ${list}.`, [
    "WWW-Authenticate",
    `Bearer realm="tollgate", error="insufficient_scope", scope="${list}"`,
  ]);
}

/** The first access rule that the request breaks, if any. It runs on every request, cached or not. */
export function authorize(
  caller: Caller,
  route: RouteConfig,
  address: string,
): Refusal | undefined {
  const { key, tenant } = caller.entry;
  if (key) {
    if (key.status === "revoked") return REVOKED;
    if (key.expiresAt !== null && key.expiresAt <= Date.now()) return EXPIRED;
    if (key.secretEndsAt !== null && key.secretEndsAt <= Date.now()) return REPLACED;
    if (key.status !== "active") return DISABLED;
  }
  if (tenant.status !== "active") return SUSPENDED;
  if (caller.allowedIps && !caller.allowedIps.has(address)) {
    return new Refusal(
      "ip_not_allowed",
      `This API key may not be used from ${address}. Call from one of its allowed addresses.`,
    );
  }
  if (route.environment !== undefined && route.environment !== caller.environment) {
    return new Refusal(
      "environment_mismatch",
      `This route takes only ${route.environment} credentials, and yours are ${caller.environment}.`,
    );
  }
  for (const scope of route.scopes) {
    if (!hasScope(caller.scopes, scope)) return scopeMissing("these scopes", route.scopes);
  }
  const { anyScopes } = route;
  if (anyScopes.length > 0 && !anyScopes.some((scope) => hasScope(caller.scopes, scope))) {
    return scopeMissing("one of these scopes", anyScopes);
  }
  return undefined;
}
