import { z } from "zod";

const MS = { ms: 1, s: 1e3, m: 6e4, h: 3.6e6, d: 8.64e7 };
const BYTES = { b: 1, kb: 1e3, mb: 1e6, gb: 1e9, kib: 2 ** 10, mib: 2 ** 20, gib: 2 ** 30 };
const DURATION = /^(\d{1,9}(?:\.\d{1,3})?) ?(ms|s|m|h|d)$/;
const SIZE = /^(\d{1,12}(?:\.\d{1,3})?) ?([kKmMgG]i?[bB]|[bB])$/;
const DURATION_HINT = "must be a number with a unit, such as 500ms, 30s, 5m, 1h or 7d";
const SIZE_HINT = "must be a number of bytes, or a size such as 512KB or 10MiB";

/** Milliseconds in a text such as `30s`, or NaN. */
export function durationMs(text: string): number {
  const match = DURATION.exec(text);
  return match ? Math.round(Number(match[1]) * MS[match[2] as keyof typeof MS]) : Number.NaN;
}

/** A duration that stays text, for values that are stored and shown as they were written. */
export function durationText(least: string, most: string): z.ZodString {
  return z
    .string(DURATION_HINT)
    .regex(DURATION, { error: DURATION_HINT, abort: true })
    .refine(
      (text) => durationMs(text) >= durationMs(least) && durationMs(text) <= durationMs(most),
      `must be between ${least} and ${most}`,
    );
}

/** A duration read as milliseconds. The default ceiling is what a Node timer can hold. */
export function duration(least = "1ms", most = "24d"): z.ZodType<number, string> {
  return durationText(least, most).transform(durationMs);
}

export const byteSize: z.ZodType<number, string | number> = z
  .union([z.int().min(0), z.string().regex(SIZE, SIZE_HINT)], SIZE_HINT)
  .transform((size) => {
    if (typeof size === "number") return size;
    const [, amount, unit = "b"] = SIZE.exec(size) ?? [];
    return Math.round(Number(amount) * BYTES[unit.toLowerCase() as keyof typeof BYTES]);
  });
