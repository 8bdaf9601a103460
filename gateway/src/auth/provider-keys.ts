/**
 * An identity provider's public keys. jose's remote key set is not used because it refuses a newly
 * rotated key during its cool-down, and every token once a refresh has failed.
 */
import { setTimeout } from "node:timers/promises";
import type { JwtIssuerConfig } from "@tollgate/shared/config/schema";
import { createLocalJWKSet, errors, type JSONWebKeySet, type JWTVerifyGetKey } from "jose";
import { Agent, request } from "undici";

const REFRESH_AFTER_MS = 5 * 60_000;
/** How long the last keys are trusted while the provider cannot be reached. */
const TRUST_FOR_MS = 60 * 60_000;
/** However many unknown key ids arrive, the provider is asked no more often than this. */
const FETCH_GAP_MS = 1000;
const FETCH_DEADLINE_MS = 3000;

export class ProviderUnreachable extends Error {}

async function fetchJson<T>(url: string): Promise<T> {
  const dispatcher = new Agent({ maxResponseSize: 1 << 20 });
  try {
    const signal = AbortSignal.timeout(FETCH_DEADLINE_MS);
    const { statusCode, body } = await request(url, { dispatcher, signal });
    const text = await body.text();
    if (statusCode !== 200) throw new Error(`the provider answered ${statusCode}`);
    return JSON.parse(text);
  } finally {
    await dispatcher.destroy();
  }
}

async function discover(issuer: string): Promise<string> {
  const url = `${issuer.replace(/\/$/, "")}/.well-known/openid-configuration`;
  const found = await fetchJson<{ issuer?: string; jwks_uri?: string }>(url);
  // OpenID Connect Discovery, section 4.3.
  if (found.issuer !== issuer) throw new Error("the discovery document names another issuer");
  if (!found.jwks_uri) throw new Error("the discovery document has no jwks_uri");
  return found.jwks_uri;
}

export function providerKeys(
  { issuer, jwksUrl }: JwtIssuerConfig,
  onError: (error: unknown) => void,
): JWTVerifyGetKey {
  let keys: JWTVerifyGetKey | undefined;
  let fetchedAt = -Infinity;
  let triedAt = -Infinity;
  let fetching: Promise<boolean> | undefined;

  async function fetchKeys(): Promise<boolean> {
    await setTimeout(Math.max(0, triedAt + FETCH_GAP_MS - performance.now()));
    triedAt = performance.now();
    try {
      keys = createLocalJWKSet(await fetchJson<JSONWebKeySet>(jwksUrl ?? (await discover(issuer))));
      fetchedAt = triedAt;
      return true;
    } catch (error) {
      onError(error);
      return false;
    } finally {
      fetching = undefined;
    }
  }

  function refresh(): Promise<boolean> {
    fetching ??= fetchKeys();
    return fetching;
  }

  return async function providerKey(header, token) {
    const age = performance.now() - fetchedAt;
    if (keys && age < TRUST_FOR_MS) {
      if (age > REFRESH_AFTER_MS) void refresh();
      try {
        return await keys(header, token);
      } catch (error) {
        if (!(error instanceof errors.JWKSNoMatchingKey)) throw error;
      }
    }
    if (!(await refresh()) || !keys) throw new ProviderUnreachable();
    return keys(header, token);
  };
}
