/** Kong's declarative format: nested as decK writes it, or flat as `kong config db_export` does. */
import type { Entry } from "./columns.ts";
import { type Document, isMapping, type Mapping, scalarText } from "./documents.ts";
import { type Findings, shown } from "./findings.ts";

const OTHER_CREDENTIALS = [
  "basicauth_credentials",
  "hmacauth_credentials",
  "jwt_secrets",
  "oauth2_credentials",
  "mtls_auth_credentials",
];
const HEADINGS = { tenant: "username", subject: "username", scopes: "acls", expiresAt: "ttl" };

interface Loose {
  section: string;
  place: string;
  value: Mapping;
}

/** A reference to a consumer is its id or name, bare or in an object. */
function referenceOf({ consumer }: Mapping): unknown {
  return isMapping(consumer) ? (consumer.id ?? consumer.username) : consumer;
}

/** Credentials and groups that stand outside their consumers, by what they call the consumer. */
async function readLoose(document: Document, findings: Findings): Promise<Map<unknown, Loose[]>> {
  const loose = new Map<unknown, Loose[]>();
  const sections = ["keyauth_credentials", "acls", "plugins", ...OTHER_CREDENTIALS];
  for await (const { section, place, value } of document(sections)) {
    if (!isMapping(value)) findings.problem({ place, message: "is not a mapping" });
    else if (section !== "plugins" || value.consumer) {
      const others = loose.get(referenceOf(value)) ?? [];
      others.push({ section, place, value });
      loose.set(referenceOf(value), others);
    }
  }
  return loose;
}

function toEntry({ place, value }: Loose, owner: Entry["values"], findings: Findings): Entry {
  const { key, id, tags } = value;
  // Kong gives the seconds that were left when the file was written, and not when that was.
  const ttl = Number(scalarText(value.ttl ?? 0));
  if (ttl !== 0) findings.note("A ttl was counted from now, not from when the file was written.");
  const expiresAt = Number.isNaN(ttl) ? "unreadable" : String(Date.now() + Math.round(ttl * 1000));
  const metadata = { ...(isMapping(owner.metadata) && owner.metadata), ...(tags ? { tags } : {}) };
  const values = { ...owner, name: id ?? owner.tenant, key, metadata };
  return {
    place,
    values: ttl === 0 ? values : { ...values, expiresAt },
    headings: HEADINGS,
    foreign: true,
  };
}

export async function* readKong(document: Document, findings: Findings): AsyncGenerator<Entry> {
  const loose = await readLoose(document, findings);
  for await (const { place, value: consumer } of document(["consumers"])) {
    if (!isMapping(consumer)) {
      findings.problem({ place, message: "is not a consumer" });
      continue;
    }
    const { id, username, custom_id: customId } = consumer;
    const references = [...new Set([id, username, customId])].filter(Boolean);
    const outside = references.flatMap((reference) => loose.get(reference) ?? []);
    for (const reference of references) loose.delete(reference);
    const all = (section: string): Loose[] => {
      const nested = consumer[section] ?? [];
      const valid = Array.isArray(nested) && nested.every(isMapping);
      if (!valid)
        findings.problem({ place, column: section, message: "must be a list of mappings" });
      return [
        ...(valid ? nested : []).map((value, index) => ({
          section,
          place: index === 0 ? place : `${place}, credential ${index + 1}`,
          value,
        })),
        ...outside.filter((item) => item.section === section),
      ];
    };

    for (const kind of OTHER_CREDENTIALS.filter((one) => all(one).length > 0)) {
      findings.note(`A consumer's ${kind} were left out: only API keys can be imported.`);
    }
    const plugins = all("plugins").map(({ value }) => value);
    for (const { name } of plugins) {
      findings.note(`A consumer's ${shown(scalarText(name))} plugin was left out.`);
    }
    if (consumer.groups)
      findings.note("A consumer's groups were left out; plans take their place.");
    if (consumer.tags) findings.note("A consumer's tags were left out.");
    const credentials = all("keyauth_credentials");
    if (credentials.length === 0) findings.note("A consumer with no API key was left out.");

    const blocked = plugins.some(
      ({ name, enabled }) => name === "request-termination" && scalarText(enabled) !== "false",
    );
    const name = username ?? customId ?? id;
    const owner = {
      tenant: name,
      subject: name,
      scopes: all("acls").map(({ value }) => value.group),
      disabled: blocked,
      metadata: customId ? { customId } : {},
    };
    for (const credential of credentials) yield toEntry(credential, owner, findings);
  }
  for (const { section, place } of [...loose.values()].flat()) {
    if (section !== "keyauth_credentials") continue;
    findings.problem({ place, column: "consumer", message: "names no consumer in this file" });
  }
}
