import { once } from "node:events";
import { createServer } from "node:net";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { freePort } from "../../../test/harness/ports.ts";
import { needs } from "../../../test/harness/programs.ts";
import { startRedis } from "../../../test/harness/redis.ts";
import { OperatorError } from "../errors.ts";
import { createLogger } from "../log.ts";
import { connectRedis } from "./link.ts";

async function connect(url, settings = {}) {
  const link = await connectRedis(
    url,
    { keyPrefix: "tollgate:", timeout: 1000, ...settings },
    createLogger("silent"),
  );
  onTestFinished(() => link.close());
  return link;
}

async function complaint(url, settings?) {
  const error = await connect(url, settings).catch((error) => error);
  expect(error).toBeInstanceOf(OperatorError);
  expect(error.message).not.toMatch(/sesame|\n/);
  return error.message;
}

test.for(["redis", "redis+sentinel", "redis+cluster"])(
  "an unreachable %s:// is one sentence at start",
  async (scheme) => {
    const address = `127.0.0.1:${await freePort()}`;
    const message = await complaint(
      `${scheme}://:sesame@${address}${scheme.endsWith("l") ? "/main" : ""}`,
    );
    expect(message).toContain(`Redis at ${address} cannot be used`);
  },
);

test("a server that accepts connections and never answers does not hang the start", async () => {
  const server = createServer((socket) => socket.resume()).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close());
  expect(await complaint(`redis://127.0.0.1:${server.address().port}`)).toContain("cannot be used");
});

describe.runIf(needs("redis-server"))("the link", () => {
  let redis;
  beforeAll(async () => {
    redis = await startRedis({ acl: true, password: "sesame" });
  });
  afterAll(() => redis.stop());

  test("says what is wrong with a login, a prefix, a database or a scheme", async () => {
    expect(await complaint(redis.url.replace("sesame", "sesame2"))).toContain("refused the login");
    expect(await complaint(redis.url.replace("tollgate:sesame@", ""))).toContain(
      "refused the login",
    );
    expect(await complaint(redis.url, { keyPrefix: "other:" })).toContain("key prefix");
    expect(await complaint(`${redis.url}/99`)).toContain("DB index is out of range");
    expect(await complaint(redis.url.replace("redis", "redis+cluster"))).toContain("not a cluster");
  });

  test("uses the database that the URL names", async () => {
    const link = await connect(`${redis.url}/3`);
    await link.run((client) => client.set(link.key("a"), "1"));
    expect(await redis.command("INFO", "keyspace")).toContain("db3:keys=1");
  });

  test("does not blame Redis for a busy event loop", async () => {
    const link = await connect(redis.url, { timeout: 500 });
    const answer = link.run((client) => client.ping().then(() => client.ping()));
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 800);
    expect(await answer).toBe("PONG");
  });

  test("stays up when Redis refuses one command", async () => {
    const link = await connect(redis.url);
    let errors = 0;
    link.onError(() => errors++);
    await expect(link.run((client) => client.get("not-ours"))).rejects.toThrow("NOPERM");
    expect([link.up, errors]).toEqual([true, 1]);
  });

  test("runs every hook before it is up again, even after a brief reconnect", async () => {
    const link = await connect(redis.url);
    const seen = [];
    link.beforeRecovery(() => Promise.reject(new Error("Postgres is down")));
    link.beforeRecovery(
      async () => void seen.push(await link.run((client) => client.ping()), link.up),
    );
    await redis.command("CLIENT", "KILL", "USER", "tollgate");
    await expect.poll(() => link.up && seen).toEqual(["PONG", false]);
  });

  test("reconnects when the server answers READONLY", async () => {
    const link = await connect(redis.url);
    const write = () => link.run((client) => client.set(link.key("b"), "1"));
    const socket = await link.run(async (client) => client.stream);
    await redis.command("REPLICAOF", "127.0.0.1", await freePort());
    await expect(write()).rejects.toThrow("READONLY");
    await expect(write()).rejects.toThrow("Redis is down");
    await expect.poll(() => socket.destroyed).toBe(true);
    expect(await complaint(redis.url)).toContain("read-only replica");
    await redis.command("REPLICAOF", "NO", "ONE");
    await expect.poll(write).toBe("OK");
  });

  test.runIf(needs("openssl"))("refuses a certificate that it does not trust", async () => {
    const secure = await startRedis({ tls: true });
    onTestFinished(() => secure.stop());
    expect(await complaint(secure.url.replace(/ca=[^&]+&/, ""))).toMatch(/certificate/);
    expect(await complaint(`${secure.url}&servername=other.test`)).toMatch(/altnames/);
  });
});
