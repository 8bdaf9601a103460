import type { JwtIssuerConfig } from "@tollgate/shared/config/schema";
import { Refusal } from "@tollgate/shared/refusal";
import { idSchema, scopeSchema } from "@tollgate/shared/text/names";
import {
  errors,
  type JWTPayload,
  type JWTVerifyGetKey,
  type JWTVerifyOptions,
  type JWTVerifyResult,
  jwtVerify,
} from "jose";
import { IDENTITY_TOKEN_TYPE } from "../identity/headers.ts";
import { tenantLookup } from "../keys/records.ts";
import { ProviderUnreachable, providerKeys } from "./provider-keys.ts";
import { tokenInvalid } from "./refusals.ts";
import { explainRejection, type VerifiedToken } from "./token.ts";

/** A provider's clock may run this far ahead of ours. Expiry gets no such allowance. */
const CLOCK_TOLERANCE_SECONDS = 30;
const MAX_SUBJECT_LENGTH = 255;
const MAX_SCOPES_LENGTH = 2048;

const UNREACHABLE = new Refusal(
  "store_unavailable",
  "The gateway cannot fetch the identity provider's keys right now. Try again shortly.",
  ["Retry-After", "1"],
);

/** A claim by its whole name, which may be a URL, or else by a path such as `org.id`. */
function claim(payload: JWTPayload, name: string): unknown {
  const step = (holder: unknown, field: string): unknown =>
    typeof holder === "object" && holder !== null && Object.hasOwn(holder, field)
      ? (holder as Record<string, unknown>)[field]
      : undefined;
  const value = step(payload, name) ?? name.split(".").reduce(step, payload);
  return Number.isSafeInteger(value) ? String(value) : value;
}

function mapClaims(payload: JWTPayload, issuer: JwtIssuerConfig): VerifiedToken | Refusal {
  const names = issuer.claims;
  const tenant = idSchema.safeParse(issuer.tenant ?? claim(payload, names.tenant));
  if (!tenant.success) return tokenInvalid(`The token's "${names.tenant}" claim names no tenant.`);

  const subject = claim(payload, names.subject);
  if (typeof subject !== "string" || !subject || subject.length > MAX_SUBJECT_LENGTH) {
    return tokenInvalid(
      `The token's "${names.subject}" claim must be 1 to ${MAX_SUBJECT_LENGTH} characters.`,
    );
  }

  const listed = claim(payload, names.scopes);
  // A list entry with a space in it would read as two scopes upstream, so it is left out.
  const scopes = (typeof listed === "string" ? listed.split(" ") : [listed].flat()).filter(
    (scope): scope is string => scopeSchema.safeParse(scope).success,
  );
  if (scopes.join(" ").length > MAX_SCOPES_LENGTH) {
    return tokenInvalid(`The token's scopes exceed ${MAX_SCOPES_LENGTH} characters.`);
  }

  return {
    auth: "jwt",
    lookup: tenantLookup(tenant.data),
    claims: { subject, scopes, environment: issuer.environment },
    expiresAt: (payload.exp ?? 0) * 1000,
  };
}

/** A token with no key id fits several keys while its provider rotates, and jose then tries none. */
async function verifyByAny(
  token: string,
  keys: JWTVerifyGetKey,
  options: JWTVerifyOptions,
): Promise<JWTVerifyResult> {
  try {
    return await jwtVerify(token, keys, options);
  } catch (error) {
    if (!(error instanceof errors.JWKSMultipleMatchingKeys)) throw error;
    for await (const key of error) {
      try {
        return await jwtVerify(token, key, options);
      } catch (failure) {
        if (!(failure instanceof errors.JWSSignatureVerificationFailed)) throw failure;
      }
    }
    throw error;
  }
}

export type TokenVerifier = (token: string) => Promise<VerifiedToken | Refusal>;

export function providerVerifier(
  issuer: JwtIssuerConfig,
  onError: (error: unknown) => void,
): TokenVerifier {
  const keys = providerKeys(issuer, onError);
  return async function verifyProviderToken(token) {
    try {
      const { payload, protectedHeader } = await verifyByAny(token, keys, {
        issuer: issuer.issuer,
        audience: issuer.audience,
        algorithms: issuer.algorithms,
        requiredClaims: ["exp"],
        clockTolerance: CLOCK_TOLERANCE_SECONDS,
      });
      // Possible where the configured provider is itself a Tollgate.
      if (protectedHeader.typ === IDENTITY_TOKEN_TYPE) {
        return tokenInvalid("An identity token is not a credential.");
      }
      return mapClaims(payload, issuer);
    } catch (error) {
      return error instanceof ProviderUnreachable ? UNREACHABLE : explainRejection(error);
    }
  };
}
