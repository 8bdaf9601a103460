/** APISIX consumers and credentials, from a standalone file or from the Admin API's listings. */
import type { Entry } from "./columns.ts";
import { type Document, isMapping, type Mapping, scalarText } from "./documents.ts";
import { type Findings, shown } from "./findings.ts";

/** `list` is the Admin API's from version 3, and `node.nodes` before it. */
const SECTIONS = ["consumers", "list", "node.nodes", ""];
const HEADINGS = { tenant: "username", subject: "username", key: "key-auth.key" };

/** APISIX stores keys under AES-CBC, in base64, and some of its answers give them so. */
function couldBeEncrypted(key: unknown): boolean {
  if (typeof key !== "string" || !/^[A-Za-z0-9+/]+={0,2}$/.test(key)) return false;
  return /[+/=]/.test(key) && Buffer.from(key, "base64").length % 16 === 0;
}

function keyOf(record: Mapping, findings: Findings): Entry["values"] | undefined {
  const { "key-auth": auth, ...others } = isMapping(record.plugins) ? record.plugins : {};
  for (const name of Object.keys(others)) {
    findings.note(`A consumer's ${shown(name)} plugin was left out.`);
  }
  if (record.group_id) findings.note("A consumer's group was left out; plans take their place.");
  if (auth === undefined) return undefined;
  const { key, _meta: meta } = isMapping(auth) ? auth : ({} as Mapping);
  if (couldBeEncrypted(key)) {
    findings.note("A key has the form of one that APISIX has encrypted; check that it works.");
  }
  const metadata = record.labels ? { labels: record.labels } : {};
  return { key, description: record.desc, metadata, disabled: isMapping(meta) && meta.disable };
}

export async function* readApisix(document: Document, findings: Findings): AsyncGenerator<Entry> {
  for await (const { place, value: item } of document(SECTIONS)) {
    const record = isMapping(item) && isMapping(item.value) ? item.value : item;
    if (!isMapping(item) || !isMapping(record)) {
      findings.problem({ place, message: "is not a consumer or a credential" });
      continue;
    }
    // A credential names its consumer only in its path.
    const path = /([^/]+)\/credentials(?:\/([^/]+))?$/.exec(scalarText(item.key ?? record.id));
    const tenant = path?.[1] ?? record.username;
    const values = keyOf(record, findings);
    if (!values) {
      findings.note("A consumer or credential with no key-auth of its own was left out.");
      continue;
    }
    const name = record.name ?? (path ? (path[2] ?? record.id) : tenant);
    const owner = { tenant, subject: tenant, name };
    yield { place, values: { ...values, ...owner }, headings: HEADINGS, foreign: true };
  }
}
