export { currentIdentity, optionalIdentity, runWithIdentity } from "./identity/context.ts";
export { IdentityError, type IdentityErrorCode } from "./identity/errors.ts";
export type { Identity } from "./identity/identity.ts";
export { hasScope } from "./identity/scopes.ts";
export { createVerifier, type Verifier, type VerifierOptions } from "./identity/verifier.ts";
