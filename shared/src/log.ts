import { type DestinationStream, type Logger, pino } from "pino";

export type { Logger };

/** JSON lines. Log a failure as `{ error: describeError(error) }`, never as the error object. */
export function createLogger(level: string, destination?: DestinationStream): Logger {
  return pino({ level, base: undefined }, destination);
}
