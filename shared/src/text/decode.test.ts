import { expect, test } from "vitest";
import { decodeText } from "./decode.ts";

const TEXT = "name: café\nnext: 🔑\n";
const utf16 = (text) => Buffer.from(text, "utf16le");

test.each([
  ["UTF-8", Buffer.from(TEXT)],
  ["a byte-order mark", Buffer.from(`\ufeff${TEXT}`)],
  ["two marks", Buffer.from(`\ufeff\ufeff${TEXT}`)],
  ["CRLF", Buffer.from(TEXT.replaceAll("\n", "\r\n"))],
  ["CR", Buffer.from(TEXT.replaceAll("\n", "\r"))],
  ["UTF-16LE", utf16(`\ufeff${TEXT}`)],
  ["UTF-16BE", utf16(`\ufeff${TEXT}`).swap16()],
  ["UTF-16LE and no mark", utf16(TEXT)],
  ["UTF-16BE and no mark", utf16(TEXT).swap16()],
])("a file saved with %s reads as the clean text", (_, bytes) => {
  expect(decodeText(bytes)).toBe(TEXT);
});

test("a legacy code page is refused with its line, but a real replacement character is text", () => {
  expect(() => decodeText(Buffer.from("a\ncafé\n", "latin1"))).toThrow(
    expect.objectContaining({ name: "EncodingError", line: 2 }),
  );
  expect(decodeText(Buffer.from("a\ufffd"))).toBe("a\ufffd");
});
