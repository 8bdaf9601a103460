import { hkdfSync } from "node:crypto";
import { CompactEncrypt, compactDecrypt } from "jose";
import { OperatorError } from "../errors.ts";

/** Encrypts the secrets that must be read back, so that a database dump holds none. */
export interface Vault {
  seal(text: string): Promise<string>;
  open(sealed: string): Promise<string>;
}

/** Sealed values are compact JWEs (AES-256-GCM) under a key derived from TOLLGATE_SECRET. */
export function createVault(secret: string): Vault {
  const key = new Uint8Array(hkdfSync("sha256", secret, "", "tollgate stored secrets", 32));
  return {
    seal: (text) =>
      new CompactEncrypt(Buffer.from(text))
        .setProtectedHeader({ alg: "dir", enc: "A256GCM" })
        .encrypt(key),
    async open(sealed) {
      try {
        return Buffer.from((await compactDecrypt(sealed, key)).plaintext).toString();
      } catch {
        throw new OperatorError(
          "TOLLGATE_SECRET does not open the secrets in this database: set it to the value that the database was first used with.",
        );
      }
    },
  };
}
