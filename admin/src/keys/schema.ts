import { rangeSchema } from "@tollgate/shared/access/addresses";
import { environmentSchema, idSchema, scopeSchema } from "@tollgate/shared/text/names";
import { z } from "zod";
import {
  futureTimeField,
  limitsField,
  metadataField,
  nameField,
  reasonField,
  shownMetadata,
  shownTime,
  timeField,
} from "../api/fields.ts";
import { pageQuery } from "../api/paging.ts";

// These three travel to the upstream in headers, and many servers take 8 KB of headers in all.
export const MAX_SUBJECT_BYTES = 255;
export const MAX_SCOPES_BYTES = 1024;
export const MAX_METADATA_BYTES = 1024;

const subject = z
  .string()
  .min(1)
  .refine((text) => !/\p{Cc}|^\s|\s$/u.test(text), "must be one line, with no space at its ends")
  .refine(
    (text) => Buffer.byteLength(text) <= MAX_SUBJECT_BYTES,
    `must be at most ${MAX_SUBJECT_BYTES} bytes`,
  )
  .describe("Who the key stands for, such as a user's id. Sent as X-Identity-Subject.");

const scopes = z
  .array(scopeSchema)
  .overwrite((list) => [...new Set(list)])
  .refine(
    (list) => list.join(" ").length <= MAX_SCOPES_BYTES,
    `must together be at most ${MAX_SCOPES_BYTES} characters; a wildcard such as orders:* covers many`,
  );

const status = z.enum(["active", "disabled", "expired", "revoked"]);
export type KeyStatus = z.output<typeof status>;

export const keySchema = z
  .object({
    id: z.string(),
    tenant: z.string(),
    name: z.string(),
    hint: z.string().describe("Enough of the secret to recognise it by."),
    subject: z.string().nullable(),
    scopes: z.array(z.string()),
    environment: environmentSchema,
    status,
    allowedIps: z.array(z.string()),
    limits: limitsField,
    metadata: shownMetadata,
    expiresAt: shownTime.nullable(),
    revokedAt: shownTime.nullable(),
    revokedReason: z.string().nullable(),
    lastUsedAt: shownTime.nullable(),
    lastAddress: z.string().nullable(),
    createdAt: shownTime,
    updatedAt: shownTime,
  })
  .meta({ id: "Key" });
export type Key = z.output<typeof keySchema>;

const settings = z
  .strictObject({
    name: nameField,
    subject: subject.nullable(),
    scopes,
    allowedIps: z.array(rangeSchema).max(256).describe("Empty allows every address."),
    limits: limitsField,
    metadata: metadataField(MAX_METADATA_BYTES),
    expiresInDays: z.int().min(1).max(36_500),
  })
  .partial();

const oneExpiry = z.refine<{ expiresAt?: Date | null; expiresInDays?: number }>(
  (key) => key.expiresAt === undefined || key.expiresInDays === undefined,
  { path: ["expiresInDays"], error: "cannot be given together with expiresAt" },
);

export const newKeySchema = settings
  .extend({
    tenant: idSchema,
    name: nameField,
    environment: environmentSchema.default("live"),
    expiresAt: futureTimeField.nullable().optional(),
  })
  .check(oneExpiry);
export type NewKey = z.output<typeof newKeySchema>;

export const keyPatchSchema = settings
  .extend({
    status: z.enum(["active", "disabled"]).optional(),
    expiresAt: timeField.nullable().optional().describe("Null for never."),
  })
  .check(oneExpiry);
export type KeyPatch = z.output<typeof keyPatchSchema>;

export const revocationSchema = z.strictObject({ reason: reasonField.nullable().optional() });

export const keyQuery = pageQuery.extend({
  tenant: idSchema.optional(),
  status: status.optional(),
  environment: environmentSchema.optional(),
});
export type KeyQuery = z.output<typeof keyQuery>;
