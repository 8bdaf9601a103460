import { createRemoteJWKSet, errors, type JWTVerifyGetKey, jwtVerify } from "jose";
import { LRUCache } from "lru-cache";
import { httpUrl, wholeNumber } from "../options.ts";
import { IdentityError } from "./errors.ts";
import { type Identity, identityOf } from "./identity.ts";

/** The same keys sign access tokens, which clients hold. The type tells the two apart. */
const TOKEN_TYPE = "tollgate-identity+jwt";
/** Half the time for which the gateway publishes a key before it signs with it. */
const JWKS_MAX_AGE_MS = 300_000;
const MAX_TOKEN_LENGTH = 16_384;

export interface VerifierOptions {
  /** The gateway's `/_tollgate/jwks.json`, by a path that nobody can tamper with. */
  jwksUrl: string | URL;
  /** This service's name under `upstreams` in the gateway's config, or several. */
  audience: string | readonly string[];
  /** The gateway's `identity.issuer`. Default: `tollgate`. */
  issuer?: string;
  /** The route's `identityHeaders.token`. Default: `X-Identity-Token`. */
  header?: string;
  /** Verified tokens to remember, each until it expires. Default: 10,000; 0 remembers none. */
  cacheSize?: number;
  /** How long past its expiry a token still passes. Default: 5. */
  clockToleranceSeconds?: number;
  /** The deadline for fetching the JWKS. Default: 5,000. */
  timeoutMs?: number;
}

export interface Verifier {
  /** The name of the header that carries the token, in lower case. */
  readonly header: string;
  /** Takes that header's value. Rejects with an `IdentityError`. */
  verify(token: string | string[] | null | undefined): Promise<Identity>;
}

function invalid(reason: string): IdentityError {
  return new IdentityError("identity_invalid", `The identity token ${reason}.`);
}

function explain(error: unknown): IdentityError {
  if (error instanceof IdentityError) return error;
  if (error instanceof errors.JWTExpired) return invalid("has expired");
  if (error instanceof errors.JWTClaimValidationFailed) {
    if (error.claim === "aud") return invalid("is for another upstream");
    if (error.claim === "iss") return invalid("is from another issuer");
    return invalid(error.claim === "typ" ? "is another kind of token" : `has a bad ${error.claim}`);
  }
  return invalid("was not signed by the gateway");
}

function gatewayKeys(url: URL, timeoutDuration: number): JWTVerifyGetKey {
  const keys = createRemoteJWKSet(url, { timeoutDuration, cacheMaxAge: JWKS_MAX_AGE_MS });
  return async (header, token) => {
    if (typeof header.kid !== "string") throw invalid("names no signing key");
    try {
      return await keys(header, token);
    } catch (cause) {
      if (cause instanceof errors.JWKSNoMatchingKey) throw cause;
      const message = "The gateway's signing keys could not be fetched; try again.";
      throw new IdentityError("jwks_unavailable", message, { cause });
    }
  };
}

const isName = (value: unknown): value is string => typeof value === "string" && value !== "";

/** Make one and keep it: it holds the gateway's keys and the tokens that it has verified. */
export function createVerifier(options: VerifierOptions): Verifier {
  const { issuer = "tollgate", header = "X-Identity-Token" } = options;
  const audience = [options.audience].flat();
  // jose skips the check of a claim for which it is given no value.
  if (audience.length === 0 || !audience.every(isName)) {
    throw new TypeError("audience must be this service's name under `upstreams` in the config.");
  }
  if (!isName(issuer)) throw new TypeError("issuer must be the gateway's identity.issuer.");
  if (!isName(header) || !/^[\w!#$%&'*+.^`|~-]+$/.test(header)) {
    throw new TypeError("header must be the name of a header.");
  }
  const max = wholeNumber("cacheSize", options.cacheSize ?? 10_000, 0);
  const tolerance = wholeNumber("clockToleranceSeconds", options.clockToleranceSeconds ?? 5, 0);
  const keys = gatewayKeys(
    httpUrl("jwksUrl", options.jwksUrl),
    wholeNumber("timeoutMs", options.timeoutMs ?? 5000, 1),
  );
  const verified =
    max > 0 ? new LRUCache<string, { identity: Identity; endsAt: number }>({ max }) : undefined;

  async function check(token: string): Promise<Identity> {
    const { payload } = await jwtVerify<{ exp: number }>(token, keys, {
      typ: TOKEN_TYPE,
      algorithms: ["ES256"],
      issuer,
      audience,
      requiredClaims: ["exp"],
      clockTolerance: tolerance,
    });
    const identity = identityOf(payload);
    if (!identity) throw invalid("lacks a claim");
    verified?.set(token, { identity, endsAt: (payload.exp + tolerance) * 1000 });
    return identity;
  }

  return {
    header: header.toLowerCase(),
    async verify(token) {
      if (!token) {
        const message = `The request has no ${header}; send it through the gateway.`;
        throw new IdentityError("identity_missing", message);
      }
      if (typeof token !== "string" || token.length > MAX_TOKEN_LENGTH) {
        throw invalid("is malformed");
      }
      const known = verified?.get(token);
      if (known && Date.now() < known.endsAt) return known.identity;
      return check(token).catch((error) => {
        throw explain(error);
      });
    },
  };
}
