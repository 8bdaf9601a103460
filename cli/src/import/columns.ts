/** The columns of a CSV file, or the properties of a JSON row, by the names that people give them. */

/** The first name is the usual one. */
const NAMES = {
  tenant: "tenant tenantid ownerid externalid",
  name: "name keyname",
  key: "key apikey",
  hash: "hash keyhash hashedkey sha256",
  prefix: "prefix keyprefix start",
  scopes: "scopes scope permissions",
  expiresAt: "expiresat expires expiry expiration expireson expirydate expirationdate validuntil",
  subject: "subject",
  environment: "environment",
  status: "status",
  enabled: "enabled active isactive",
  disabled: "disabled isdisabled",
  revoked: "revoked isrevoked revokedat",
  deleted: "deleted isdeleted deletedat deletedatm",
  allowedIps: "allowedips",
  metadata: "metadata meta",
  description: "description",
  usagePlanIds: "usageplanids",
};

export type Field = keyof typeof NAMES;

const FIELDS = new Map(
  Object.entries(NAMES).flatMap(([field, names]) =>
    names.split(" ").map((name) => [name, field as Field] as const),
  ),
);

export function fieldOf(heading: string): Field | undefined {
  return FIELDS.get(heading.toLowerCase().replace(/[^\p{L}\p{N}]/gu, ""));
}

/** One key as its file has it, before any value is checked. */
export interface Entry {
  place: string;
  values: Partial<Record<Field, unknown>>;
  /** The file's own word for a field, where it differs. */
  headings?: Partial<Record<string, string>>;
  /** The tenant is named by another gateway's rules, so it may need an id made for it. */
  foreign?: boolean;
}

/** Why a heading that was not understood cannot just be left out. */
export function vitalHeading(heading: string): string | undefined {
  if (!/expir|revok|disabl|suspend/i.test(heading)) return undefined;
  return "may say that a key no longer works; rename it to expiresAt, revoked or disabled, or remove it";
}
