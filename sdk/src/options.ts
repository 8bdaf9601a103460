/** Node's timers fire at once when given more. */
const MOST = 2 ** 31 - 1;

export function wholeNumber(option: string, value: number, least: number): number {
  if (Number.isInteger(value) && value >= least && value <= MOST) return value;
  throw new TypeError(`${option} must be a whole number from ${least} to ${MOST}.`);
}

/** The message leaves the value out: a wrong one may be a secret in the wrong place. */
export function httpUrl(option: string, value: string | URL): URL {
  const url = URL.canParse(String(value)) ? new URL(value) : undefined;
  if (url && /^https?:$/.test(url.protocol) && !url.username && !url.password) return url;
  throw new TypeError(`${option} must be an http:// or https:// URL with no user or password.`);
}
