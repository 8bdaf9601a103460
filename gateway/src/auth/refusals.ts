import { CHALLENGE, unauthorized } from "@tollgate/shared/access/rules";
import type { RouteConfig } from "@tollgate/shared/config/route";
import { Refusal } from "@tollgate/shared/refusal";

export function credentialsMissing(route: RouteConfig): Refusal {
  const detail = route.auth.includes("key")
    ? "Send an API key in the X-API-Key header, or as Authorization: Bearer <key>."
    : "Send a token from your identity provider as Authorization: Bearer <token>.";
  // Some clients send Basic credentials only after they have been asked for them.
  const challenge = route.basicAuth ? `${CHALLENGE}, Basic realm="tollgate"` : CHALLENGE;
  return new Refusal("credentials_missing", detail, ["WWW-Authenticate", challenge]);
}

export const tokenInvalid = (why: string): Refusal => unauthorized("token_invalid", why);
