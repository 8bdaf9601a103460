import { idSchema } from "@tollgate/shared/text/names";
import { z } from "zod";

export const balanceSchema = z.object({ granted: z.int(), used: z.int(), balance: z.int() });

export const stateSchema = z
  .object({
    tenant: z.string(),
    plan: z.string(),
    limits: z.array(
      z.object({
        name: z.string(),
        type: z.enum(["bucket", "window", "quota", "concurrency"]),
        scope: z.enum(["tenant", "key"]),
        limit: z.int(),
        per: z.string().optional(),
        burst: z.int().optional(),
        routes: z.array(z.string()).optional(),
        shadow: z.boolean(),
        used: z.number(),
        remaining: z.number(),
        resetsAt: z.iso.datetime().nullable(),
      }),
    ),
    credits: balanceSchema.nullable().describe("Null before the first grant."),
  })
  .meta({ id: "LimitStates" });
export type State = z.output<typeof stateSchema>;

export const limitsQuery = z.strictObject({
  key: idSchema.optional().describe("The id of one of the tenant's keys, to add its own limits."),
});

export const resetSchema = z.strictObject({
  name: idSchema.optional().describe("Default: every limit of the tenant and its keys."),
});

export const resetAnswerSchema = z.object({
  tenant: z.string(),
  name: z.string().describe("The limit that was reset, or * for all."),
});
export type Reset = z.output<typeof resetAnswerSchema>;
