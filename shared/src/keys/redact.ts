// Looser than the real shapes, since a key with its end cut off or mistyped gives away as much.
const SECRET =
  /(_(?:live|test|admin)_[0-9A-Za-z]{4})[0-9A-Za-z]{36,}|(whsec_)[0-9A-Za-z+/]{32,}=*/g;

/** The text, with each key, admin token and webhook secret in it cut down to its start. */
export function redact(text: string): string {
  return text.replace(SECRET, "$1$2…");
}

export function holdsSecret(text: string): boolean {
  return text.search(SECRET) >= 0;
}

/** The same record if it holds no secret; otherwise a redacted copy, as JSON would carry it. */
export function withoutSecrets<T extends object>(record: T): T {
  const text = JSON.stringify(record);
  return holdsSecret(text) ? JSON.parse(redact(text)) : record;
}
