import type { JWTPayload } from "jose";

/** Who is calling, as the gateway signed it. Frozen, because requests with one token share it. */
export interface Identity {
  readonly tenant: string;
  /** The key's `subject`, else its id. For a provider's JWT, its subject claim. */
  readonly subject: string;
  /** The key's id. A caller with a provider's JWT has none. */
  readonly key: string | undefined;
  /** As held, wildcards included: ask with `hasScope`. */
  readonly scopes: readonly string[];
  readonly plan: string;
  readonly environment: "live" | "test";
  /** The key's metadata. */
  readonly metadata: Readonly<Record<string, unknown>>;
}

function freeze<T>(value: T): T {
  if (typeof value === "object" && value !== null) Object.values(value).forEach(freeze);
  return Object.freeze(value);
}

/** Undefined unless the claims have the form that the gateway gives them. */
export function identityOf(claims: JWTPayload): Identity | undefined {
  const { tenant, sub, key, scope, plan, env, meta } = claims;
  if (typeof tenant !== "string" || typeof sub !== "string") return undefined;
  if (typeof scope !== "string" || typeof plan !== "string") return undefined;
  if (key !== undefined && typeof key !== "string") return undefined;
  if (env !== "live" && env !== "test") return undefined;
  if (typeof meta !== "object" || meta === null) return undefined;
  const scopes = scope.split(" ").filter(Boolean);
  return freeze({
    tenant,
    subject: sub,
    key,
    scopes,
    plan,
    environment: env,
    metadata: { ...meta },
  });
}
