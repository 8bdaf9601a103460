import ipaddr from "ipaddr.js";
import { z } from "zod";

type Address = ipaddr.IPv4 | ipaddr.IPv6;

/**
 * Reads an address, giving IPv4-mapped IPv6 as IPv4. Octal, hex and short IPv4 forms are not
 * addresses here: programs disagree on what they mean.
 */
export function parseAddress(text: string): Address | undefined {
  if (ipaddr.IPv4.isValidFourPartDecimal(text)) return ipaddr.IPv4.parse(text);
  if (!ipaddr.IPv6.isValid(text)) return undefined;
  const address = ipaddr.IPv6.parse(text.replace(/%.*/, ""));
  return address.isIPv4MappedAddress() ? address.toIPv4Address() : address;
}

const width = (address: Address): number => (address.kind() === "ipv4" ? 32 : 128);

/** The first `bits` bits of an address, as a value to compare. */
function network(address: Address, bits: number): bigint {
  const value = address.toByteArray().reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
  return value >> BigInt(width(address) - bits);
}

function parseRange(text: string): { address: Address; bits: number } | undefined {
  const [, host = "", length] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(text) ?? [];
  const address = parseAddress(host);
  if (!address) return undefined;
  const mapped = address.kind() === "ipv4" && host.includes(":");
  const bits = length === undefined ? width(address) : Number(length) - (mapped ? 96 : 0);
  return bits >= 0 && bits <= width(address) ? { address, bits } : undefined;
}

export const rangeSchema = z
  .string()
  .max(64)
  .refine(parseRange, "must be an address or CIDR range, such as 203.0.113.7 or 2001:db8::/32");

/** Addresses and CIDR ranges. A test costs one lookup per distinct prefix length, not per range. */
export class AddressSet {
  readonly #networks = {
    ipv4: new Map<number, Set<bigint>>(),
    ipv6: new Map<number, Set<bigint>>(),
  };
  readonly empty: boolean;

  constructor(ranges: readonly string[]) {
    this.empty = ranges.length === 0;
    for (const range of ranges.map(parseRange)) {
      if (!range) continue;
      const byLength = this.#networks[range.address.kind()];
      const networks = byLength.get(range.bits) ?? new Set();
      byLength.set(range.bits, networks.add(network(range.address, range.bits)));
    }
  }

  has(text: string): boolean {
    const address = this.empty ? undefined : parseAddress(text);
    if (!address) return false;
    for (const [bits, networks] of this.#networks[address.kind()]) {
      if (networks.has(network(address, bits))) return true;
    }
    return false;
  }
}

/** What counts as one client: an IPv4 address, or the /64 that an IPv6 host can roam in at will. */
export function addressGroup(text: string): string {
  const address = text.includes(":") ? parseAddress(text) : undefined;
  if (!(address instanceof ipaddr.IPv6)) return address?.toString() ?? text;
  return `${new ipaddr.IPv6([...address.parts.slice(0, 4), 0, 0, 0, 0]).toRFC5952String()}/64`;
}
