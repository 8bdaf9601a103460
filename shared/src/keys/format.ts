/**
 * A key is `<prefix>_<live|test>_`, 43 random base62 characters (256 bits), then the CRC32 of all
 * that in 6 more. The checksum is no secret: it lets a typo be refused without a lookup, and lets
 * a secret scanner tell a key from noise.
 */
import { hash, randomInt } from "node:crypto";
import { crc32 } from "node:zlib";
import type { Environment } from "../text/names.ts";

const BASE62 = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
const CHECKSUM_LENGTH = 6;
// Any prefix, so that keys keep working after the configured prefix changes.
const SHAPE = /^[a-z][a-z0-9]{0,15}_(?:live|test)_[0-9A-Za-z]{49}$/;

/** Longer text is no key of any shape, and is never hashed or looked up. */
export const MAX_KEY_LENGTH = 512;

function randomBase62(length: number): string {
  return Array.from({ length }, () => BASE62[randomInt(62)]).join("");
}

function checksum(body: string): string {
  let digits = "";
  for (let rest = crc32(body); digits.length < CHECKSUM_LENGTH; rest = Math.floor(rest / 62)) {
    digits = BASE62[rest % 62] + digits;
  }
  return digits;
}

/** Admin tokens have the same form, so that one scanner pattern finds both. */
export function generateKey(prefix: string, kind: Environment | "admin"): string {
  const body = `${prefix}_${kind}_${randomBase62(43)}`;
  return body + checksum(body);
}

/** `mistyped` has our prefix and shape with a wrong checksum; `foreign` could be an imported key. */
export function keyShape(key: string, prefix: string): "ours" | "mistyped" | "foreign" {
  if (!SHAPE.test(key)) return "foreign";
  if (key.endsWith(checksum(key.slice(0, -CHECKSUM_LENGTH)))) return "ours";
  return key.startsWith(`${prefix}_`) ? "mistyped" : "foreign";
}

export function hashKey(key: string): string {
  return hash("sha256", key, "hex");
}

/** Enough of one of our keys to recognise it by, such as `tg_live_Ab3d…9xYz`. */
export function keyHint(key: string): string {
  return `${key.slice(0, key.lastIndexOf("_") + 5)}…${key.slice(-4)}`;
}
