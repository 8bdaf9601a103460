import { once } from "node:events";
import { EventSource } from "eventsource";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { WebSocket, WebSocketServer } from "ws";
import { slots } from "../harness/redis-limiter.ts";
import { MODES, outcome, suiteScene } from "../harness/scene.ts";

describe.each(MODES)("open streams in %s mode", (mode) => {
  const scene = suiteScene({
    mode,
    respond({ url }, res) {
      if (!url.startsWith("/events")) return res.end();
      res.writeHead(200, { "Content-Type": "text/event-stream" }).write("data: first\n\n");
    },
    config: { routes: [{ name: "all", keyQuery: "key" }] },
  });
  beforeAll(() => {
    new WebSocketServer({ server: scene.upstream.server }).on("connection", (socket, req) => {
      socket.on("message", () => socket.send(req.headers["x-identity-tenant"]));
    });
  });

  async function connect(key) {
    const socket = new WebSocket(`${scene.url}/socket?key=${key}`);
    onTestFinished(() => socket.terminate());
    await once(socket, "open");
    return socket;
  }
  async function ask(socket) {
    socket.send("who");
    return String((await once(socket, "message"))[0]);
  }

  test("a WebSocket is decided at the handshake, and holds a slot until it closes", async () => {
    await expect(connect("wrong")).rejects.toThrow("401");
    const { key, tenant } = await scene.makeKey({ limits: [slots(1)] });
    const socket = await connect(key);
    expect(await ask(socket)).toBe(tenant);
    await expect(connect(key)).rejects.toThrow("429");
    socket.close();
    await expect.poll(async () => outcome(await scene.call("/", { key }))).toBe(200);
  });

  test("revoking a key ends its WebSocket and event stream, and no other key's", async () => {
    const { id, key, tenant } = await scene.makeKey();
    const other = (await scene.admin("POST", "/v1/keys", { tenant, name: "other" })).json;
    const [doomed, spared] = [await connect(key), await connect(other.key)];
    const events = new EventSource(`${scene.url}/events?key=${key}`);
    onTestFinished(() => events.close());
    expect((await once(events, "message"))[0].data).toBe("first");

    const ended = Promise.all([once(doomed, "close"), once(events, "error")]);
    await scene.admin("POST", `/v1/keys/${id}/revoke`, {});
    await ended;
    expect(await ask(spared)).toBe(tenant);
  });

  test("a stream ends when its key expires", async () => {
    const expiresAt = new Date(Date.now() + 3000);
    const { key } = await scene.makeKey({ key: { expiresAt } });
    await once(await connect(key), "close");
    expect(Date.now()).toBeGreaterThanOrEqual(expiresAt.getTime());
  });
});
