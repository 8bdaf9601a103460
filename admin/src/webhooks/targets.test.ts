import { describe, expect, test, vi } from "vitest";
import { startReceiver } from "../../../test/harness/receiver.ts";
import { retryDelay } from "./attempt.ts";
import { post } from "./post.ts";
import { guardedLookup, isPrivateLiteral, PrivateTargetError, sharingLookups } from "./targets.ts";

const resolvingTo =
  (...addresses) =>
  async () =>
    addresses.map((address) => ({ address, family: address.includes(":") ? 6 : 4 }));

describe("judging a target, with no connection", () => {
  test.each(
    `0.0.0.0 0 127.0.0.1 127.1 2130706433 0x7f.0.0.1 0177.0.0.1 127.0.0.1. ①②⑦.0.0.1 10.0.0.1
    172.16.0.1 172.31.255.255 192.168.1.1 169.254.169.254 100.100.100.200 168.63.129.16 192.0.0.192
    198.18.0.1 192.0.2.1 224.0.0.1 240.0.0.1 255.255.255.255 localhost LOCALHOST. a.localhost
    [::] [::1] [fe80::1] [fec0::1] [fd00:ec2::254] [ff02::1] [::ffff:127.0.0.1] [::ffff:a9fe:a9fe]
    [::127.0.0.1] [::ffff:0:a00:1] [64:ff9b::10.0.0.1] [64:ff9b:1::1] [2002:7f00:1::] [2001::1]
    [2001:db8::1] [100::1]`.split(/\s+/),
  )("%s is not public", (host) => {
    expect(isPrivateLiteral(new URL(`http://${host}/`))).toBe(true);
  });

  test.each(
    "8.8.8.8 172.32.0.1 [2606:4700::1] [::ffff:8.8.8.8] [64:ff9b::8.8.8.8] notlocalhost".split(" "),
  )("%s passes", (host) => {
    expect(isPrivateLiteral(new URL(`http://${host}/`))).toBe(false);
  });

  test("a name passes only if all of its addresses are public", async () => {
    const judge = (...addresses) =>
      new Promise((done) =>
        guardedLookup(resolvingTo(...addresses), false)("name", {}, (error, first) =>
          done(error ?? first),
        ),
      );
    expect(await judge("8.8.8.8", "2606:4700::1")).toBe("8.8.8.8");
    expect(await judge("8.8.8.8", "10.0.0.1")).toBeInstanceOf(PrivateTargetError);
    expect(await judge("fe80::1%eth0")).toBeInstanceOf(PrivateTargetError);
    expect(await judge()).toBeInstanceOf(Error);
  });

  test("lookups of one name are shared while they run, and never kept", async () => {
    const resolve = vi.fn(resolvingTo("127.0.0.1"));
    const shared = sharingLookups(resolve);
    await Promise.all([shared("a"), shared("a")]);
    await shared("a");
    expect(resolve).toHaveBeenCalledTimes(2);
  });
});

describe("posting to a receiver on loopback", () => {
  const send = (url, options = {}) =>
    post(new URL(url), {}, "{}", {
      timeout: 10_000,
      allowPrivateTargets: true,
      resolve: resolvingTo("127.0.0.1"),
      ...options,
    });

  test("its address, or a name for it, is reached only where private targets are allowed", async () => {
    const { url, server } = await startReceiver();
    const connected = vi.fn();
    server.on("connection", connected);
    const urls = [url, url.replace("127.0.0.1", "receiver.localhost.test")];
    for (const each of urls) {
      await expect(send(each, { allowPrivateTargets: false })).rejects.toThrow(PrivateTargetError);
    }
    for (const each of urls) expect((await send(each)).status).toBe(204);
    expect(connected).toHaveBeenCalledTimes(2);
  });

  test("a redirect is not followed", async () => {
    const other = await startReceiver();
    const { url } = await startReceiver((_, res) =>
      res.writeHead(307, { location: other.url }).end(),
    );
    expect((await send(url)).status).toBe(307);
    expect(other.requests).toEqual([]);
  });

  test("silence is a failure, and a body that never ends is not waited for", async () => {
    const silent = await startReceiver(() => {});
    await expect(send(silent.url, { timeout: 100 })).rejects.toThrow("no answer within 100 ms");
    for (const size of [1, 1_000_000]) {
      const endless = await startReceiver((_, res) => res.write(Buffer.alloc(size)));
      expect((await send(endless.url)).status).toBe(200);
    }
  });
});

test("a retry waits as scheduled plus jitter, or up to an hour if the endpoint asks", () => {
  const waits = Array.from({ length: 100 }, () => retryDelay([1000, 5000], 1));
  expect(waits.every((wait) => wait >= 5000 && wait <= 6000)).toBe(true);
  expect(new Set(waits).size).toBeGreaterThan(1);
  expect(retryDelay([1000], 1)).toBeUndefined();
  expect(retryDelay([1000], 0, "60")).toBeGreaterThanOrEqual(60_000);
  expect(retryDelay([1000], 0, "9".repeat(400))).toBeLessThanOrEqual(4_320_000);
  expect(retryDelay([1000], 0, "soon")).toBeLessThanOrEqual(1200);
});
