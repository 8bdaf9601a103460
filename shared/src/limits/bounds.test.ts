import { expect, test } from "vitest";
import { bucket, newTenant, openLimiter, slots } from "../../../test/harness/redis-limiter.ts";
import { createLogger } from "../log.ts";
import { addressAccount } from "./account.ts";
import { Deltas } from "./deltas.ts";
import { MAX_ADDRESSES } from "./memory-engine.ts";

test("a flood of addresses evicts old addresses, but no tenant and no running request", async () => {
  const { admit, limiter } = await openLimiter(undefined);
  const limits = [bucket(1, "31d")];
  const accounts = [
    newTenant()(limits),
    addressAccount("open", "running", [slots(1)]),
    addressAccount("open", "old", limits),
  ];
  for (const account of accounts) await limiter.charge(account, 1);
  for (let i = 0; i < MAX_ADDRESSES; i++) limiter.charge(addressAccount("open", `${i}`, limits), 1);
  expect(await Promise.all(accounts.map((account) => admit(account, 1)))).toEqual([0, 0, 1]);
});

test("spend that nobody takes is bounded, and the loss is logged once", () => {
  const lines = [];
  const deltas = new Deltas(createLogger("info", { write: (line) => lines.push(line) }), 2);
  for (const id of ["a", "b", "c", "d", "a"]) deltas.add({ tenant: "t", id, expiresAt: null }, 3);
  expect(deltas.take()).toMatchObject([
    { id: "a", used: 6 },
    { id: "b", used: 3 },
  ]);
  expect(lines).toHaveLength(1);
});
