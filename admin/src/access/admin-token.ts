import { hash, timingSafeEqual } from "node:crypto";
import { ApiError } from "../api/problems.ts";
import type { Authenticate } from "./actor.ts";

const CHALLENGE = 'Bearer realm="tollgate-admin"';

/** Accepts TOLLGATE_ADMIN_TOKEN, which may do everything. */
export function acceptAdminToken(adminToken: string): Authenticate {
  // Digests have one length, so the comparison reveals neither the token nor how long it is.
  const expected = hash("sha256", adminToken, "buffer");
  return function authenticate(request) {
    const token = /^Bearer +(.+)$/i.exec(request.headers.get("authorization") ?? "")?.[1];
    if (token === undefined) {
      throw new ApiError("credentials_missing", "Send Authorization: Bearer <admin token>.", {
        headers: { "WWW-Authenticate": CHALLENGE },
      });
    }
    // Node reads header bytes as Latin-1.
    if (!timingSafeEqual(hash("sha256", Buffer.from(token, "latin1"), "buffer"), expected)) {
      throw new ApiError("token_invalid", "That is not this server's TOLLGATE_ADMIN_TOKEN.", {
        headers: { "WWW-Authenticate": `${CHALLENGE}, error="invalid_token"` },
      });
    }
    return { name: "admin", scopes: ["*"] };
  };
}
