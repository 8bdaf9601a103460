/** Turns a file's entry into a row for the admin API, in which a plain key is already its hash. */
import { check } from "@tollgate/admin/api/input";
import { ApiError } from "@tollgate/admin/api/problems";
import { type ImportRow, importRowSchema } from "@tollgate/admin/imports/schema";
import {
  fieldsHolding,
  GUESSABLE_BELOW,
  HOLDS_KEY,
  importedHint,
  isSlowHash,
  keyFault,
  sha256Hex,
} from "@tollgate/admin/imports/secrets";
import { hashKey } from "@tollgate/shared/keys/format";
import { idSchema } from "@tollgate/shared/text/names";
import type { Entry, Field } from "./columns.ts";
import { type DateOrder, readTime } from "./dates.ts";
import { isMapping, type Mapping } from "./documents.ts";
import type { Findings } from "./findings.ts";

export interface RowOptions {
  /** Of the gateway's own keys. */
  keyPrefix: string;
  tenant?: string;
  mapTenants?: boolean;
  dateOrder?: DateOrder;
}

/** decK, Kong's vaults, APISIX's secrets and shell templates all stand in for a key this way. */
const REFERENCE = /\$\{|^\{vault:\/\/|^\$(?:secret|env):\/\/|^\$[A-Z_]+$/i;

/** The same for a name in every file, and different for names that differ only in punctuation. */
export function tenantIdFor(name: string): string {
  const letters = name.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  const stem = (letters.match(/[a-z0-9]+/g) ?? ["tenant"]).join("-").slice(0, 50);
  return `${stem.replace(/-$/, "")}-${hashKey(name).slice(0, 12)}`;
}

/** An entry's values in the types that they stand for. */
class Cells {
  /** By field; a field's first fault is the one that explains it. */
  readonly faults = new Map<string, string>();

  constructor(private readonly values: Entry["values"]) {}

  refuse(field: string, message: string): undefined {
    if (!this.faults.has(field)) this.faults.set(field, message);
  }

  text(field: Field): string | undefined {
    const value = this.values[field] ?? "";
    if (typeof value === "object") return this.refuse(field, "must be text");
    // `="007"` is how a spreadsheet is told to keep digits, and `\N` is how databases dump a null.
    const text = String(value)
      .trim()
      .replace(/^="(.*)"$/, "$1");
    if (text === "" || text === "NULL" || text === "null" || text === "\\N") return undefined;
    // Names that look the same must give the same tenant id.
    return field === "key" ? text : text.normalize().replace(/\p{Zs}/gu, " ");
  }

  flag(field: Field): boolean | undefined {
    const text = this.text(field);
    if (text === undefined) return undefined;
    if (/^(?:true|t|yes|y|on|1)$/i.test(text)) return true;
    if (/^(?:false|f|no|n|off|0)$/i.test(text)) return false;
    // A column such as revoked_at says yes with a time.
    if (field !== "enabled" && /^\d[\d./-]{5}/.test(text)) return true;
    return this.refuse(field, "must be true or false");
  }

  list(field: Field): unknown[] | undefined {
    const value = this.values[field];
    if (Array.isArray(value)) return value;
    // Also as JSON, Python and Postgres print a list.
    const items = this.text(field)?.replace(/^[[{](.*)[\]}]$/s, "$1");
    return items?.split(/[\s,;|]+/).flatMap((item) => item.replace(/^(["'])(.*)\1$/, "$2") || []);
  }

  mapping(field: Field): Mapping | undefined {
    let value = this.values[field];
    try {
      if (!isMapping(value)) value = JSON.parse(this.text(field) ?? "{}");
    } catch {
      value = undefined;
    }
    return isMapping(value) ? value : this.refuse(field, "must be a JSON object");
  }
}

function readStatus(cells: Cells): string | undefined {
  const status = cells.text("status")?.toLowerCase();
  const off = [cells.flag("enabled") === false, cells.flag("disabled"), status === "inactive"];
  if (cells.flag("revoked") || cells.flag("deleted") || status === "revoked") return "revoked";
  if (off.includes(true)) return "disabled";
  if (status === "expired") return cells.text("expiresAt") ? "active" : "disabled";
  return status === "enabled" ? "active" : status;
}

function readSecret(cells: Cells, ourPrefix: string, findings: Findings): Mapping {
  const [key, hash] = [cells.text("key"), cells.text("hash")];
  if (key === undefined) {
    return { hash, prefix: hash && isSlowHash(hash) ? cells.text("prefix") : undefined };
  }
  const fault = REFERENCE.test(key)
    ? "refers to a variable or a vault; export the file with the keys filled in"
    : keyFault(key, ourPrefix);
  if (fault) cells.refuse("key", fault);
  if (hash !== undefined && sha256Hex(hash) !== hashKey(key)) {
    cells.refuse("hash", "is not the SHA-256 of this row's key; give only one of the two");
  }
  if (key.length < GUESSABLE_BELOW) {
    findings.note(`A key has under ${GUESSABLE_BELOW} characters and could be guessed; rotate it.`);
  }
  return { hash: hashKey(key), hint: importedHint(key, ourPrefix) };
}

function readOwner(cells: Cells, entry: Entry, options: RowOptions, findings: Findings): Mapping {
  const [name, subject] = [cells.text("tenant"), cells.text("subject")];
  if (options.tenant) return { tenant: options.tenant, subject: subject ?? name };
  if (name === undefined || idSchema.safeParse(name).success) return { tenant: name, subject };
  if (!entry.foreign && !options.mapTenants) {
    const rule = "must be an id of up to 64 letters, digits, dots, dashes or underscores";
    cells.refuse("tenant", `${rule}; --map-tenants makes one from any name`);
    return { tenant: name, subject };
  }
  const tenant = tenantIdFor(name);
  findings.renamed.set(tenant, name);
  return { tenant, tenantName: shorten(name), subject: subject ?? name };
}

const shorten = (name: string): string => name.slice(0, 200).replace(/\p{Surrogate}$/u, "");

/** Nothing if the entry has problems, which `findings` then holds. */
export function toRow(
  entry: Entry,
  options: RowOptions,
  findings: Findings,
): ImportRow | undefined {
  const cells = new Cells(entry.values);
  const expiry = readTime(cells.text("expiresAt") ?? "never", options.dateOrder);
  const usagePlanIds = cells.list("usagePlanIds");
  if (usagePlanIds) {
    findings.note("A key's usage plans were kept as metadata only; its limits come from --plan.");
  }
  const [name, description] = [cells.text("name"), cells.text("description")];
  const candidate = {
    place: entry.place,
    ...readOwner(cells, entry, options, findings),
    ...readSecret(cells, options.keyPrefix, findings),
    name: entry.foreign && name ? shorten(name) : name,
    scopes: cells.list("scopes"),
    allowedIps: cells.list("allowedIps"),
    environment: cells.text("environment")?.toLowerCase(),
    status: readStatus(cells),
    expiresAt:
      "fault" in expiry ? cells.refuse("expiresAt", expiry.fault) : expiry.time?.toISOString(),
    metadata: { description, usagePlanIds, ...cells.mapping("metadata") },
  };
  const { tenant, subject, scopes, metadata } = entry.values;
  const stored = { tenant, name, subject, description, scopes, metadata, usagePlanIds };
  for (const field of fieldsHolding(cells.text("key") ?? "", stored))
    cells.refuse(field, HOLDS_KEY);
  let row: ImportRow | undefined;
  try {
    row = check(importRowSchema, candidate);
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    for (const { field, message } of error.extra.errors ?? []) {
      // The rest of a path could be a name from the file's metadata.
      cells.refuse(field.replace(/\..*/s, ""), message);
    }
  }
  for (const [field, message] of cells.faults) {
    findings.problem({ place: entry.place, column: entry.headings?.[field] ?? field, message });
  }
  return cells.faults.size > 0 ? undefined : row;
}
