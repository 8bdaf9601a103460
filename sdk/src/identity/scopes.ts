import { currentIdentity } from "./context.ts";
import { IdentityError } from "./errors.ts";
import type { Identity } from "./identity.ts";

/** Whether the identity holds the scope: exactly, by a wildcard such as `orders:*`, or by `*`. */
export function hasScope({ scopes }: Pick<Identity, "scopes">, needed: string): boolean {
  return scopes.some((held) =>
    held === "*" || held.endsWith(":*") ? needed.startsWith(held.slice(0, -1)) : held === needed,
  );
}

/** Gives the refusal for the current identity, if there is one. */
export type ScopeCheck = () => IdentityError | undefined;

export function scopeCheck(needs: "all" | "any", scopes: string[]): ScopeCheck {
  // An empty list would let everyone in, and a scope with a space nobody but `*`.
  if (scopes.length === 0 || scopes.some((one) => typeof one !== "string" || !/^\S+$/.test(one))) {
    throw new TypeError('Give one or more scopes, each as an argument: ("a:read", "b:read").');
  }
  return () => {
    const identity = currentIdentity();
    const missing = scopes.filter((scope) => !hasScope(identity, scope));
    if (needs === "all" ? missing.length === 0 : missing.length < scopes.length) return undefined;
    const list = missing.join(needs === "all" ? " and " : " or ");
    return new IdentityError("scope_missing", `This call needs the scope ${list}.`);
  };
}
