import { type DestinationStream, type Logger, pino, symbols } from "pino";

export type { Logger };

const INFO = 30;

/** JSON lines. Log a failure as `{ error: describeError(error) }`, never as the error object. */
export function createLogger(level: string, destination?: DestinationStream): Logger {
  return pino({ level, base: undefined }, destination);
}

/**
 * Writes an info line from `"name":value,` pairs that are JSON already. pino escapes each name and
 * value as it goes, which for the access log was a tenth of all that a request allocated.
 */
export function writeInfoLine(log: Logger, pairs: string, msg: string): void {
  if (log.levelVal > INFO) return;
  const stream: DestinationStream = Reflect.get(log, symbols.streamSym);
  stream.write(`{"level":${INFO},"time":${Date.now()},${pairs}"msg":"${msg}"}\n`);
}
