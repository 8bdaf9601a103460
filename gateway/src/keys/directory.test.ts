import { expect, test, vi } from "vitest";
import { RecentChanges } from "../revisions/changes.ts";
import { Directory } from "./directory.ts";

test("a sweep lets go of callers that are out of date, and they are still no strangers", async () => {
  const feed = {
    changes: new RecentChanges(10),
    settings: { revision: 0 },
    revision: 1,
    imports: 0,
  };
  const record = (id) => ({ asOf: feed.revision, settings: 0, tenant: { id } });
  const read = vi.fn(async (lookups) => new Map(lookups.map((id) => [id, record(id)])));
  const directory = new Directory({
    cacheSize: 10,
    pauseAfterMissMs: 0,
    feed,
    guessers: { blockedFor: () => 1000 },
    read,
    onLookup() {},
  });
  const kept = await directory.find("kept");
  await directory.find("changed");
  feed.changes.add([{ tenant: "changed", revision: ++feed.revision }]);

  expect(await directory.sweep()).toBe(1);
  expect(directory.cached("kept")).toBe(kept);
  expect(directory.cached("changed")).toBeUndefined();
  const guess = { secret: "s", address: "192.0.2.1" };
  expect((await directory.find("stranger", guess)).code).toBe("ip_blocked");
  expect((await directory.find("changed", guess)).entry.asOf).toBe(2);
});
