import { describeError, OperatorError } from "@tollgate/shared/errors";

export interface Finding {
  /** A warning deserves a look; a failure stops Tollgate from working. */
  level: "ok" | "warn" | "fail";
  /** For anything but `ok`, it says what to do. */
  text: string;
}

export const ok = (text: string): Finding => ({ level: "ok", text });
export const warn = (text: string): Finding => ({ level: "warn", text });
export const fail = (text: string): Finding => ({ level: "fail", text });

/** Runs a check, and turns what it throws into a failure, so that the others still run. */
export async function attempt(check: () => Finding[] | Promise<Finding[]>): Promise<Finding[]> {
  try {
    return await check();
  } catch (error) {
    return [fail(error instanceof OperatorError ? error.message : describeError(error))];
  }
}
