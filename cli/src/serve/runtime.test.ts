import { expect, test } from "vitest";
import { heapGrowthPercent } from "./runtime.ts";

test("a small heap may double, a middling one reach 200 MB, and a large one grow by a tenth", () => {
  const megabytes = [5, 100, 125, 160, 190, 2000];
  expect(megabytes.map((mb) => heapGrowthPercent(mb * 1e6))).toEqual([100, 100, 60, 25, 10, 10]);
});
