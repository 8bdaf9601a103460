import { createPrivateKey, type KeyObject, X509Certificate } from "node:crypto";
import { resolve } from "node:path";
import { describeError } from "../errors.ts";
import { readSmallFile } from "./files.ts";
import type { ConfigProblem, FieldPath } from "./problems.ts";

export interface TlsFiles {
  ca?: string;
  cert?: string;
  key?: string;
}

const FIELDS = ["ca", "cert", "key"] as const;

/** Makes the paths absolute, in place, and gives them. */
export function resolveTlsFiles(tls: TlsFiles, directory: string): string[] {
  return FIELDS.flatMap((field) => {
    const path = tls[field];
    if (path === undefined) return [];
    tls[field] = resolve(directory, path);
    return tls[field];
  });
}

export function checkTlsFiles(tls: TlsFiles, at: FieldPath): ConfigProblem[] {
  const problems: ConfigProblem[] = [];
  const report = (field: string, message: string): undefined => {
    problems.push({ path: [...at, field], message });
  };
  function read<T>(field: keyof TlsFiles, kind: string, parse: (pem: string) => T): T | undefined {
    const path = tls[field];
    if (path === undefined) return undefined;
    let pem: string;
    try {
      pem = readSmallFile(path).toString();
    } catch (error) {
      const fix = "give a file's path, absolute or relative to the config file";
      return report(field, `cannot be read because ${describeError(error)}; ${fix}`);
    }
    try {
      return parse(pem);
    } catch {
      return report(field, `must name a PEM file that holds ${kind}`);
    }
  }

  const certificate = (pem: string): X509Certificate => new X509Certificate(pem);
  read("ca", "a certificate", certificate);
  const cert = read("cert", "a certificate", certificate);
  const key = read<KeyObject>("key", "a private key with no passphrase", createPrivateKey);
  if (cert && key && !cert.checkPrivateKey(key)) {
    report("key", "is not the key of the first certificate in cert; use the pair issued together");
  }
  if (tls.cert && !tls.key) report("key", "is missing; a certificate needs its key");
  if (tls.key && !tls.cert) report("cert", "is missing; a key needs its certificate");
  return problems;
}
