/** Schemas that several resources share. */
import { limitsSchema } from "@tollgate/shared/limits/schema";
import { z } from "zod";

export const nameField = z.string().trim().min(1).max(200);
export const reasonField = z.string().max(500);
export const limitsField = limitsSchema.meta({ id: "Limits" });

const TIME_HINT = "must be an RFC 3339 time or a date, such as 2030-01-31T12:00:00Z or 2030-01-31";
const timeForms = z.union([z.iso.datetime({ offset: true }), z.iso.date()]);

/** A time that a caller sends. A date alone is its first moment in UTC. */
export const timeField = z
  .string(TIME_HINT)
  .transform((text, context) => {
    // In a query, the unescaped plus of an offset arrives as a space.
    const written = text.toUpperCase().replace(/ (?=\d\d:\d\d$)/, "+");
    const time = new Date(timeForms.safeParse(written).success ? written : Number.NaN);
    const year = time.getUTCFullYear();
    if (year >= 1970 && year <= 9999) return time;
    const message = Number.isNaN(year) ? TIME_HINT : "must be in the years 1970 to 9999";
    context.addIssue({ code: "custom", message });
    return z.NEVER;
  })
  .meta({ format: "date-time" });

export const futureTimeField = timeField.refine(
  (time) => time.getTime() > Date.now(),
  "must be in the future",
);

/** A time in an answer, which JSON writes as RFC 3339. */
export const shownTime = z.date();

export const shownMetadata = z.record(z.string(), z.unknown());

export function metadataField(maxBytes: number): typeof shownMetadata {
  return shownMetadata
    .refine(
      (metadata) => Buffer.byteLength(JSON.stringify(metadata)) <= maxBytes,
      `must be at most ${maxBytes} bytes as JSON`,
    )
    .describe(`Any JSON object of at most ${maxBytes} bytes.`);
}

export const propagation = {
  propagated: z
    .boolean()
    .describe("False: stored, but Redis could not be told, so gateways follow within 2 s."),
};

export const deletedSchema = z
  .object({ id: z.string(), deleted: z.literal(true), ...propagation })
  .meta({ id: "Deleted" });
export type Deleted = z.infer<typeof deletedSchema>;

/** For a query with `from` and `to`. */
export const fromBeforeTo = z.refine<{ from?: Date; to?: Date }>(
  ({ from, to }) => !(from instanceof Date && to instanceof Date) || from < to,
  { path: ["to"], error: "must be later than from" },
);
