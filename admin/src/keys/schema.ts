import { rangeSchema } from "@tollgate/shared/access/addresses";
import { MAX_KEY_LENGTH } from "@tollgate/shared/keys/format";
import { holdsSecret } from "@tollgate/shared/keys/redact";
import { environmentSchema, idSchema, scopeSchema } from "@tollgate/shared/text/names";
import { z } from "zod";
import {
  expiryFields,
  limitsField,
  metadataField,
  NO_SECRET,
  nameField,
  oneExpiry,
  reasonField,
  searchField,
  shownMetadata,
  shownTime,
  timeField,
} from "../api/fields.ts";
import { pageQuery } from "../api/paging.ts";

// These three travel to the upstream in headers, and many servers take 8 KB of headers in all.
const MAX_SUBJECT_BYTES = 255;
const MAX_SCOPES_BYTES = 1024;
const MAX_METADATA_BYTES = 1024;

const subject = z
  .string()
  .min(1)
  .refine((text) => !/\p{Cc}|^\s|\s$/u.test(text), "must be one line, with no space at its ends")
  .refine(
    (text) => Buffer.byteLength(text) <= MAX_SUBJECT_BYTES,
    `must be at most ${MAX_SUBJECT_BYTES} bytes`,
  )
  .refine((text) => !holdsSecret(text), NO_SECRET)
  .describe("Who the key stands for, such as a user's id. Sent as X-Identity-Subject.");

export const scopesField = z
  .array(scopeSchema)
  .overwrite((list) => [...new Set(list)])
  .refine((list) => !list.some(holdsSecret), NO_SECRET)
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
    rotatedAt: shownTime.nullable(),
    previousSecretEndsAt: shownTime.nullable().describe("When the replaced secret stops working."),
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
    scopes: scopesField,
    allowedIps: z.array(rangeSchema).max(256).describe("Empty allows every address."),
    limits: limitsField,
    metadata: metadataField(MAX_METADATA_BYTES),
    ...expiryFields,
  })
  .partial();

export const newKeySchema = settings
  .extend({
    tenant: idSchema,
    name: nameField,
    environment: environmentSchema.default("live"),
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

export const massRevocationSchema = z.object({
  tenant: z.string(),
  revoked: z.int().describe("How many keys this call revoked."),
});
export type MassRevocation = z.output<typeof massRevocationSchema>;

const DAY_SECONDS = 86_400;

export const rotationSchema = z
  .strictObject({
    graceSeconds: z
      .int()
      .min(0)
      .max(365 * DAY_SECONDS)
      .default(DAY_SECONDS)
      .describe("How long the old secret goes on working."),
    ...expiryFields,
  })
  .check(oneExpiry);
export type Rotation = z.output<typeof rotationSchema>;

export const lookupSchema = z.strictObject({ key: z.string().trim().min(1).max(MAX_KEY_LENGTH) });

export const foundKeySchema = keySchema.extend({
  matched: z
    .enum(["current", "previous", "ended"])
    .describe("Which secret it is: the newest, one in its grace period, or one past it."),
});
export type FoundKey = z.output<typeof foundKeySchema>;

export const keyQuery = pageQuery.extend({
  tenant: idSchema.optional(),
  status: status.optional(),
  environment: environmentSchema.optional(),
  name: searchField.describe("Part of the name, in any case."),
  hint: searchField.describe("Part of the hint, such as the key's last four characters."),
  subject: z.string().min(1).max(MAX_SUBJECT_BYTES).optional().describe("The whole subject."),
  q: searchField.describe("Part of the name, hint or subject, or the id of a key or tenant."),
  unusedSince: timeField.optional().describe("Created before this time, and not used since."),
  expiresBefore: timeField.optional(),
});
export type KeyQuery = z.output<typeof keyQuery>;
