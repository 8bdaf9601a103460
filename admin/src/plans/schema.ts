import { idSchema } from "@tollgate/shared/text/names";
import { z } from "zod";
import { limitsField, nameField, shownTime } from "../api/fields.ts";
import { scopesField } from "../keys/schema.ts";

const keyCaps = z
  .strictObject({
    maxKeys: z.int().min(0).max(1e9).describe("For each tenant, revoked and expired keys apart."),
    maxLifetimeDays: z.int().min(1).max(36_500).describe("From creation or the last rotation."),
    scopes: scopesField.describe("Left out, operators may give any scope, and tenants none."),
  })
  .partial()
  .meta({ id: "KeyCaps" });

export const planSchema = z
  .object({
    id: z.string(),
    name: z.string(),
    limits: limitsField,
    keyCaps,
    createdAt: shownTime,
    updatedAt: shownTime,
  })
  .meta({ id: "Plan" });
export type Plan = z.output<typeof planSchema>;

export const newPlanSchema = z.strictObject({
  id: idSchema,
  name: nameField.optional().describe("Defaults to the id."),
  limits: limitsField,
  keyCaps: keyCaps.optional(),
});
export type NewPlan = z.output<typeof newPlanSchema>;

export const planPatchSchema = z
  .strictObject({ name: nameField, limits: limitsField, keyCaps })
  .partial();
export type PlanPatch = z.output<typeof planPatchSchema>;
