import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { generateKey } from "./format.ts";
import { redact } from "./redact.ts";

const manual = readFileSync(new URL("../../../docs/keys.md", import.meta.url), "utf8");
const pattern = new RegExp(/```regex\n(.+)\n```/.exec(manual)[1], "g");

test.each(["live", "test", "admin"])(
  "the manual's pattern finds a %s secret, and nothing near it",
  (kind) => {
    const key = generateKey("tg", kind);
    const text = `KEY=${key}\n{"k":"${key}"} Bearer ${key}, /?k=${key}&a`;
    expect(text.match(pattern)).toEqual([key, key, key, key]);
    expect(`${key}0 ${key.slice(0, -1)} x${key} ${redact(text)}`.match(pattern)).toBeNull();
  },
);

test("redaction cuts out secrets of any prefix, whole or not, and leaves other text", () => {
  const key = generateKey("acme", "live");
  const hook = `whsec_${Buffer.alloc(32, 251).toString("base64")}`;
  expect(redact(`a${key.slice(0, -3)} ${hook}.`)).toBe(`a${key.slice(0, 14)}… whsec_….`);
  const plain = "our_test_suite tg_live_Ab3d…9xYz";
  expect(redact(plain)).toBe(plain);
});
