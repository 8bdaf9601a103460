import { idSchema } from "@tollgate/shared/text/names";
import { z } from "zod";
import { limitsField, nameField, shownTime } from "../api/fields.ts";

export const planSchema = z
  .object({
    id: z.string(),
    name: z.string(),
    limits: limitsField,
    createdAt: shownTime,
    updatedAt: shownTime,
  })
  .meta({ id: "Plan" });
export type Plan = z.output<typeof planSchema>;

export const newPlanSchema = z.strictObject({
  id: idSchema,
  name: nameField.optional().describe("Defaults to the id."),
  limits: limitsField,
});
export type NewPlan = z.output<typeof newPlanSchema>;

export const planPatchSchema = z.strictObject({ name: nameField, limits: limitsField }).partial();
export type PlanPatch = z.output<typeof planPatchSchema>;
