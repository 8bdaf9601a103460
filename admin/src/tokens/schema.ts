import { hasScope } from "@tollgate/shared/access/scopes";
import { idSchema } from "@tollgate/shared/text/names";
import { z } from "zod";
import { PERMISSIONS } from "../access/actor.ts";
import { expiryFields, nameField, oneExpiry, shownTime } from "../api/fields.ts";
import { pageQuery } from "../api/paging.ts";

const status = z.enum(["active", "expired", "revoked"]);

export const tokenSchema = z
  .object({
    id: z.string(),
    name: z.string(),
    hint: z.string(),
    scopes: z.array(z.string()),
    tenant: z.string().nullable().describe("The one tenant that it reaches, or null for all."),
    status,
    expiresAt: shownTime.nullable(),
    revokedAt: shownTime.nullable(),
    lastUsedAt: shownTime.nullable().describe("To the minute."),
    createdBy: z.string(),
    createdAt: shownTime,
    updatedAt: shownTime,
  })
  .meta({ id: "AdminToken" });
export type Token = z.output<typeof tokenSchema>;

const scope = z
  .string()
  .refine(
    (text) => PERMISSIONS.some((permission) => hasScope([text], permission)),
    `must be *, a wildcard such as keys:*, or one of ${PERMISSIONS.join(", ")}`,
  );

const settings = z.strictObject({
  name: nameField,
  scopes: z
    .array(scope)
    .min(1)
    .overwrite((list) => [...new Set(list)]),
  ...expiryFields,
});

export const newTokenSchema = settings.extend({ tenant: idSchema.nullish() }).check(oneExpiry);
export type NewToken = z.output<typeof newTokenSchema>;

export const tokenPatchSchema = settings.partial().check(oneExpiry);
export type TokenPatch = z.output<typeof tokenPatchSchema>;

export const tokenQuery = pageQuery.extend({
  tenant: idSchema.optional(),
  status: status.optional(),
});
export type TokenQuery = z.output<typeof tokenQuery>;
