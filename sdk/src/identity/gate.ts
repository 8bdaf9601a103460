import { IdentityError } from "./errors.ts";
import type { Identity } from "./identity.ts";
import { createVerifier, type VerifierOptions } from "./verifier.ts";

export interface IdentifyOptions extends VerifierOptions {
  /** Told of each 401 and 503, for your log. The `cause` of a 503 says what failed. */
  onRefusal?(error: IdentityError): void;
}

type Gate = (
  readHeader: (name: string) => string | string[] | undefined,
) => Promise<Identity | IdentityError>;

/** What the middleware of every framework has in common. */
export function createGate(options: IdentifyOptions): Gate {
  const { header, verify } = createVerifier(options);
  return (readHeader) =>
    verify(readHeader(header)).catch((error) => {
      if (!(error instanceof IdentityError)) throw error;
      options.onRefusal?.(error);
      return error;
    });
}
