const STATUS = {
  identity_missing: 401,
  identity_invalid: 401,
  scope_missing: 403,
  jwks_unavailable: 503,
} as const;

const TITLES = { 401: "Unauthorized", 403: "Forbidden", 503: "Service Unavailable" } as const;

export type IdentityErrorCode = keyof typeof STATUS;

/** Why a request is refused. It never holds the token, and its message is fit for the caller. */
export class IdentityError extends Error {
  override name = "IdentityError";
  readonly status: 401 | 403 | 503;

  constructor(
    readonly code: IdentityErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
    this.status = STATUS[code];
  }
}

/** An RFC 9457 answer, like the gateway's own. */
export function problemOf({ status, code, message }: IdentityError): {
  headers: Record<string, string>;
  body: string;
} {
  return {
    headers: {
      "Content-Type": "application/problem+json",
      "Cache-Control": "no-store",
      ...(status === 401 && { "WWW-Authenticate": "Tollgate-Identity" }),
      ...(status === 503 && { "Retry-After": "1" }),
    },
    body: JSON.stringify({
      type: "about:blank",
      title: TITLES[status],
      status,
      code,
      detail: message,
    }),
  };
}
