import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";

const DIST = new URL("../../dist/", import.meta.url);

test("only a sign-in loads better-auth: no command or plane imports it up front", () => {
  const chunks = readdirSync(DIST)
    .filter((name) => name.endsWith(".js"))
    .map((name) => ({ name, text: readFileSync(new URL(name, DIST), "utf8") }));
  const holding = (text: string) => chunks.filter((chunk) => chunk.text.includes(text));
  const engines = holding('from "better-auth').map(({ name }) => name);
  expect(engines).toEqual([expect.stringMatching(/^engine-/)]);
  expect(holding(`from "./${engines[0]}"`)).toEqual([]);
  const importers = holding(`import("./${engines[0]}")`);
  expect(importers).not.toEqual([]);
  for (const { text } of importers) expect(text).not.toMatch(/^\/\/ gateway\/src\//m);
});
