import type { HeaderList } from "@tollgate/shared/refusal";

/** Fields about one connection, which end with it (RFC 9110 section 7.6.1). */
export const HOP_BY_HOP: ReadonlySet<string> = new Set([
  "connection",
  "keep-alive",
  "proxy-authenticate",
  "proxy-authorization",
  "proxy-connection",
  "te",
  "transfer-encoding",
  "upgrade",
]);

const COLON = ": ";
const CRLF = "\r\n";
const PUNCTUATION = /[^a-z0-9-]/;

/**
 * CGI, WSGI, PHP and Rack read `X_User` or `X.User` as `X-User`, so names are compared with all
 * punctuation made alike. Takes a lower-case name.
 */
export function fold(name: string): string {
  return PUNCTUATION.test(name) ? name.replace(/[^a-z0-9]/g, "-") : name;
}

/** Takes a folded name. */
export function describesClient(name: string): boolean {
  return name.startsWith("x-forwarded-") || name === "forwarded" || name === "x-real-ip";
}

/** The further hop-by-hop fields that a Connection header names. */
export function connectionOptions(value: string | undefined): string[] | undefined {
  if (value === undefined || value === "keep-alive" || value === "close") return undefined;
  return value.split(",").map((option) => option.trim().toLowerCase());
}

export function hasField(lines: Readonly<HeaderList>, lowerName: string): boolean {
  for (let i = 0; i < lines.length; i += 2) {
    const name = lines[i] as string;
    if (name.length === lowerName.length && name.toLowerCase() === lowerName) return true;
  }
  return false;
}

export function withoutFields(
  lines: Readonly<HeaderList>,
  unwanted: (lowerName: string) => boolean,
): HeaderList {
  const kept: HeaderList = [];
  for (let i = 0; i < lines.length; i += 2) {
    const name = lines[i] as string;
    if (!unwanted(name.toLowerCase())) kept.push(name, lines[i + 1] as string);
  }
  return kept;
}

/**
 * Header lines as they go on the wire, after `start`. Nothing is checked here: a line must come
 * from an HTTP parser, from the config, or from a value whose schema allows no line break.
 */
export function formatLines(lines: Readonly<HeaderList>, start = ""): string {
  let text = start;
  for (let i = 0; i < lines.length; i += 2) {
    text = text + lines[i] + COLON + lines[i + 1] + CRLF;
  }
  return text;
}

/**
 * A copy of Latin-1 text that stands alone. V8 keeps joined text as a tree of its pieces, which each
 * use walks, and a slice as a hold on the whole.
 */
export function inOnePiece(text: string): string {
  return Buffer.from(text, "latin1").toString("latin1");
}

/** Undoes `formatLines`. */
export function parseLines(text: string): HeaderList {
  return Array.from(text.matchAll(/([^:]+): ([^\r]*)\r\n/g), (line) => line.slice(1)).flat();
}

/** A status line and headers as text, for the interim responses that Node cannot write verbatim. */
export function formatHead(status: number, reason: string, lines: Readonly<HeaderList>): string {
  return `${formatLines(lines, `HTTP/1.1 ${status} ${reason}\r\n`)}\r\n`;
}
