import { randomBytes } from "node:crypto";
import { existsSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { PlaneName } from "@tollgate/shared/config/check-settings";
import { readSecret, readSecretFile } from "@tollgate/shared/config/secrets";
import { describeError, OperatorError } from "@tollgate/shared/errors";

const MIN_LENGTH = 32;
const HOW = "`openssl rand -hex 32` makes a good value";

/** Embedded mode has a data directory; production has the two URLs. */
export type Mode = { secret: string | undefined; adminToken: string | undefined } & (
  | { dataDir: string; databaseUrl?: undefined; redisUrl?: undefined }
  | { dataDir?: undefined; databaseUrl: string; redisUrl: string }
);

function strong(value: string, subject: string): string {
  if (value.length >= MIN_LENGTH) return value;
  throw new OperatorError(`${subject} must have ${MIN_LENGTH} characters or more; ${HOW}.`);
}

function readStrong(env: NodeJS.ProcessEnv, name: string): string | undefined {
  const value = readSecret(env, name);
  return value && strong(value, name);
}

/** Chooses the mode, and checks the secrets, before anything is opened. */
export function readMode(
  planes: readonly PlaneName[],
  dataDir: string | undefined,
  env: NodeJS.ProcessEnv,
): Mode {
  const databaseUrl = readSecret(env, "DATABASE_URL");
  const redisUrl = readSecret(env, "REDIS_URL");
  const secret = readStrong(env, "TOLLGATE_SECRET");
  const admin = planes.includes("admin");
  const adminToken = admin ? readStrong(env, "TOLLGATE_ADMIN_TOKEN") : undefined;
  if (adminToken && /[^\x21-\x7e]/.test(adminToken)) {
    throw new OperatorError(
      `TOLLGATE_ADMIN_TOKEN travels in a header, so it must be ASCII with no spaces; ${HOW}.`,
    );
  }

  if (databaseUrl && redisUrl) {
    const missing = [
      !secret && "TOLLGATE_SECRET",
      admin && !adminToken && "TOLLGATE_ADMIN_TOKEN",
    ].filter(Boolean);
    if (missing.length === 0) return { databaseUrl, redisUrl, secret, adminToken };
    throw new OperatorError(
      `Production mode needs ${missing.join(" and ")} set, to ${MIN_LENGTH} characters or more; ${HOW}.`,
    );
  }
  if (databaseUrl || redisUrl) {
    const [set, unset] = databaseUrl ? ["DATABASE", "REDIS"] : ["REDIS", "DATABASE"];
    throw new OperatorError(
      `${set}_URL is set but ${unset}_URL is not; set both for production mode, or neither for embedded mode.`,
    );
  }
  // More likely a deployment that lost its variables than a wish for an empty database of its own.
  if (planes.length === 1 && !dataDir) {
    throw new OperatorError(
      `\`tollgate ${planes[0]}\` meets the other plane in Postgres and Redis, so set DATABASE_URL and REDIS_URL; without them, run \`tollgate start\`, or give --data-dir to run this plane alone on embedded data.`,
    );
  }
  return { dataDir: resolve(dataDir || ".tollgate"), secret, adminToken };
}

/** Writes a file whole or not at all, for its owner alone. */
export function writePrivateFile(path: string, text: string): void {
  const draft = `${path}.new`;
  try {
    rmSync(draft, { force: true });
    writeFileSync(draft, `${text}\n`, { mode: 0o600, flag: "wx", flush: true });
    renameSync(draft, path);
  } catch (error) {
    throw new OperatorError(`Cannot write ${path}: ${describeError(error)}.`);
  }
}

/** A secret kept in the data directory, made on first use. The caller holds the directory's lock. */
export function storedSecret(mode: Mode, name: string): { value: string; path: string } {
  if (!mode.dataDir) throw new Error(`production mode has no stored ${name}`);
  const path = join(mode.dataDir, name);
  if (!existsSync(path)) writePrivateFile(path, randomBytes(32).toString("hex"));
  return { value: strong(readSecretFile(path, path), path), path };
}
