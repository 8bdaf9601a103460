import { expect, test } from "vitest";
import { Progress } from "./progress.ts";

function drawn(isTTY) {
  const parts = [];
  const progress = new Progress({ isTTY, columns: 32, write: (text) => parts.push(text) });
  progress.show("Reading", 0.5);
  progress.close();
  return parts;
}

test("a terminal gets a bar that fits its width and is then erased, and a pipe gets none", () => {
  expect(drawn(true)).toEqual(["\r[############------------] Read\x1b[K", "\r\x1b[K"]);
  expect(drawn(false)).toEqual([]);
});
