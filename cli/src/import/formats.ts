/** Tells a file's format from its content, and reads its keys. */
import { OperatorError } from "@tollgate/shared/errors";
import { readApisix } from "./apisix.ts";
import { type Entry, fieldOf, vitalHeading } from "./columns.ts";
import { findHeader, type Header, readCsv } from "./csv.ts";
import { type Document, isMapping, jsonItems, yamlItems } from "./documents.ts";
import { type Findings, shown } from "./findings.ts";
import { readKong } from "./kong.ts";
import type { Source } from "./source.ts";

export type Format = "csv" | "json" | "kong" | "apisix" | "aws";

const isJson = ({ head }: Source): boolean =>
  /^\s*(?:\/\/.*\n\s*)*(?:\{\s*["}]|\[\s*[{\]"[])/.test(head);

/** A gateway's consumers may come after megabytes of routes, so this can read the whole file. */
async function gatewayOf(source: Source): Promise<Format | undefined> {
  let tail = "";
  for await (const text of source.text()) {
    const seen = tail + text;
    if (/\b(?:_format_version|keyauth_credentials)["']?\s*:/.test(seen)) return "kong";
    if (/\bkey-auth["']?\s*:|"\/apisix\/consumers\//.test(seen)) return "apisix";
    tail = seen.slice(-64);
  }
  return undefined;
}

export async function detectFormat(source: Source): Promise<Format> {
  if (source.head.trim() === "") throw new OperatorError("The file is empty.");
  if (isJson(source)) return (await gatewayOf(source)) ?? "json";
  const isYaml = /^(?:_format_version|consumers|routes|services)["']?\s*:/m.test(source.head);
  const fields = isYaml ? undefined : findHeader(source.head)?.fields;
  if (!fields) return (await gatewayOf(source)) ?? (isYaml ? "kong" : "csv");
  // A file of our own whose tenant column was forgotten has columns that AWS does not.
  const awsFields = ["name", "key", "description", "enabled", "usagePlanIds", undefined];
  return fields.includes("name") && fields.every((one) => awsFields.includes(one)) ? "aws" : "csv";
}

async function* readJson(document: Document, findings: Findings): AsyncGenerator<Entry> {
  for await (const { place, value } of document(["", "keys", "rows", "data", "items"])) {
    if (!isMapping(value)) {
      findings.problem({ place, message: "is not an object" });
      continue;
    }
    const [values, headings]: [Entry["values"], Record<string, string>] = [{}, {}];
    for (const [heading, inner] of Object.entries(value)) {
      const field = fieldOf(heading);
      const twice = field && field in values && `is a second value for ${field}`;
      const message = field ? twice : inner !== null && vitalHeading(heading);
      if (message) findings.problem({ place, column: shown(heading), message });
      else if (field) [values[field], headings[field]] = [inner, heading];
      else findings.note(`The property ${shown(heading)} was left out.`);
    }
    yield { place, values, headings };
  }
}

/** AWS has no tenants and limits each key by itself, so each name becomes a tenant. */
async function* readAws(entries: AsyncIterable<Entry>): AsyncGenerator<Entry> {
  for await (const { place, values, headings } of entries) {
    const owner = { tenant: values.name, subject: values.name };
    const named = { ...headings, tenant: headings?.name, subject: headings?.name };
    yield { place, values: { ...values, ...owner }, headings: named, foreign: true };
  }
}

function requireHeader(source: Source): Header {
  const header = findHeader(source.head);
  if (header) return header;
  throw new OperatorError(
    "The file has no header line with a column named key or hash, and is not JSON, Kong or APISIX configuration.",
  );
}

export function readEntries(
  source: Source,
  format: Format,
  hasTenant: boolean,
  findings: Findings,
): AsyncGenerator<Entry> {
  const document: Document = (sections) =>
    (isJson(source) ? jsonItems : yamlItems)(source, sections);
  if (format === "kong") return readKong(document, findings);
  if (format === "apisix") return readApisix(document, findings);
  if (format === "json") return readJson(document, findings);
  const header = requireHeader(source);
  if (format === "aws") return readAws(readCsv(source, header, findings));
  if (!hasTenant && !header.fields.includes("tenant")) {
    throw new OperatorError("The file has no tenant column; add one, or give --tenant.");
  }
  return readCsv(source, header, findings);
}
