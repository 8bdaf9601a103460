import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchDir } from "../../../test/harness/scratch.ts";
import { readSecret } from "./secrets.ts";

function fromFile(content) {
  const path = join(scratchDir("secret"), "value");
  writeFileSync(path, content);
  return readSecret({ TOKEN_FILE: path }, "TOKEN");
}

test("a secret comes from its variable or its file, and empty means unset", () => {
  expect(readSecret({ TOKEN: "abc" }, "TOKEN")).toBe("abc");
  expect(readSecret({ TOKEN: "" }, "TOKEN")).toBeUndefined();
  expect(fromFile("abc\n")).toBe("abc");
  expect(fromFile(Buffer.from("\ufeffabc\r\n", "utf16le"))).toBe("abc");
});

test("an unclear source is refused by the variable's name alone", () => {
  expect(() => readSecret({ TOKEN: "a", TOKEN_FILE: "b" }, "TOKEN")).toThrow(/Both TOKEN and/);
  expect(() => fromFile("\n")).toThrow(/TOKEN_FILE names is empty/);
  expect(() => fromFile("a\nb\n")).toThrow(/several lines/);
  expect(() => readSecret({ TOKEN_FILE: "the-secret-itself" }, "TOKEN")).toThrow(
    /^The file that TOKEN_FILE names cannot be read because there is no such file\.$/,
  );
});
