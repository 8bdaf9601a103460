/**
 * A failure that the person running Tollgate can fix. The command prints its message alone, with
 * no stack, so the message names the cause and the fix, and never holds a secret.
 */
export class OperatorError extends Error {
  override name = "OperatorError";
}

/**
 * The only form in which an error is logged. It keeps the innermost cause and drops the rest:
 * Drizzle's wrapper quotes the bound parameters, and ioredis attaches the command's arguments.
 */
export function describeError(error: unknown): string {
  let root = error;
  for (let depth = 0; depth < 8 && root instanceof Error; depth++) {
    const inner: unknown = root instanceof AggregateError ? root.errors[0] : root.cause;
    if (!(inner instanceof Error)) break;
    root = inner;
  }
  if (!(root instanceof Error)) return "unknown error";
  if ("params" in root) return "a query failed";
  const code = "code" in root && typeof root.code === "string" ? root.code : "";
  // Postgres quotes the offending value in its class 22 (data exception) messages.
  if (/^22[0-9A-Z]{3}$/.test(code)) return `Postgres refused a value (${code})`;
  return code && !root.message.includes(code) ? `${root.message} (${code})` : root.message;
}
