import { rangeSchema } from "@tollgate/shared/access/addresses";
import { z } from "zod";
import { futureTimeField, reasonField, shownTime } from "../api/fields.ts";
import { pageQuery } from "../api/paging.ts";

export const blockSchema = z
  .object({
    id: z.string(),
    range: z.string(),
    reason: z.string().nullable(),
    expiresAt: shownTime.nullable(),
    createdAt: shownTime,
  })
  .meta({ id: "Block" });
export type Block = z.output<typeof blockSchema>;

const range = rangeSchema.toLowerCase();

export const blockPatchSchema = z.strictObject({
  reason: reasonField.nullable().optional(),
  expiresAt: futureTimeField.nullable().optional().describe("Null for never."),
});
export type BlockPatch = z.output<typeof blockPatchSchema>;

export const newBlockSchema = blockPatchSchema.extend({ range });
export type NewBlock = z.output<typeof newBlockSchema>;

export const blockQuery = pageQuery.extend({
  range: range.optional().describe("As it was written when blocked."),
});
export type BlockQuery = z.output<typeof blockQuery>;
