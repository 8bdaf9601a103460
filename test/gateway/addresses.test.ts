import { generateKey } from "@tollgate/shared/keys/format";
import { expect, test } from "vitest";
import { outcome, suiteScene, tally } from "../harness/scene.ts";

const scene = suiteScene({
  config: {
    trustedProxies: ["127.0.0.1"],
    keys: { unknownPerMinute: 5 },
    routes: [{ name: "all" }, { name: "open", path: "/open", auth: "none" }],
  },
});
const call = (address, key, path = "/") =>
  scene.call(path, { key, headers: { "X-Forwarded-For": address } });
const from = async (...args) => outcome(await call(...args));

test("a key works only from its allowed addresses", async () => {
  const allowedIps = ["192.0.2.7", "198.51.100.0/24", "2001:db8::/32"];
  const { key } = await scene.makeKey({ key: { allowedIps } });
  for (const address of ["192.0.2.7", "::ffff:198.51.100.9", "[2001:db8:1::1]:443"]) {
    expect(await from(address, key)).toBe(200);
  }
  for (const address of ["192.0.2.8", "2001:db9::1", "192.0.2.7, 203.0.113.1"]) {
    expect(await from(address, key)).toBe("ip_not_allowed");
  }
});

test("a blocked range is refused on every route until it is unblocked", async () => {
  const { key } = await scene.makeKey();
  const block = await scene.admin("POST", "/v1/blocks", {
    range: "203.0.113.0/25",
    reason: "abuse",
  });
  await expect.poll(() => from("203.0.113.5", key)).toBe("ip_blocked");
  expect(await from("203.0.113.5", undefined, "/open")).toBe("ip_blocked");
  expect(await from("203.0.113.5", key, "/_tollgate/limits")).toBe("ip_blocked");
  expect(await from("203.0.113.200", key)).toBe(200);
  await scene.admin("DELETE", `/v1/blocks/${block.json.id}`);
  await expect.poll(() => from("203.0.113.5", key)).toBe(200);
});

test("a block lapses at its expiry", async () => {
  const expiresAt = new Date(Date.now() + 4000);
  await scene.admin("POST", "/v1/blocks", { range: "2001:db8:b::/48", expiresAt });
  await expect.poll(() => from("2001:db8:b::1", undefined, "/open")).toBe("ip_blocked");
  await expect.poll(() => from("2001:db8:b::1", undefined, "/open")).toBe(200);
});

test("an address that guesses loses its lookups, but not the keys that are known", async () => {
  const { id, key } = await scene.makeKey();
  expect(await from("192.0.2.50", key)).toBe(200);
  const guesses = [];
  for (let n = 0; n < 8; n++) guesses.push(await from("192.0.2.50", generateKey("tg", "live")));
  expect(tally(guesses)).toEqual({ key_invalid: 5, ip_blocked: 3 });
  expect((await call("192.0.2.50", generateKey("tg", "live"))).headers["retry-after"]).toMatch(
    /^\d+$/,
  );

  expect(await from("192.0.2.50", key)).toBe(200);
  await scene.admin("PATCH", `/v1/keys/${id}`, { name: "reloaded" });
  expect(await from("192.0.2.50", key)).toBe(200);
  expect(await from("192.0.2.51", generateKey("tg", "live"))).toBe("key_invalid");
});

test("one wrong key, however often it is sent, blocks nobody", async () => {
  const wrong = generateKey("tg", "live");
  for (let n = 0; n < 10; n++) expect(await from("192.0.2.60", wrong)).toBe("key_invalid");
  expect(await from("192.0.2.60", (await scene.makeKey()).key)).toBe(200);
});
