import { expect, onTestFinished, test } from "vitest";
import { send } from "../harness/client.ts";
import { startTollgate } from "../harness/tollgate.ts";
import { startUpstream } from "../harness/upstream.ts";

/** A gateway with one request in flight, which ends when `finish` is called. */
async function busyGateway() {
  const held = [];
  const upstream = await startUpstream((_, res) => held.push(res));
  const routes = [{ name: "all", upstream: "app", auth: "none" }];
  const tollgate = await startTollgate({
    config: { upstreams: { app: { url: upstream.url } }, routes },
  });
  onTestFinished(() => upstream.stop().then(tollgate.stop));
  const answer = send(tollgate.url).catch((error) => error);
  await expect.poll(() => held.length).toBe(1);
  return { child: tollgate.gateways[0], answer, finish: () => held[0].end("done") };
}

test("a stop fails readiness, lets open requests finish, and exits with 0", async () => {
  const { child, answer, finish } = await busyGateway();
  const status = async (path) => (await send(child.urls.metrics + path)).status;
  // One Ctrl-C, as it arrives under a package manager.
  child.signal("SIGINT");
  child.signal("SIGINT");
  await expect.poll(() => status("/readyz")).toBe(503);
  expect(await status("/healthz")).toBe(200);
  finish();
  expect((await answer).text).toBe("done");
  expect((await child.exited).code).toBe(0);
  expect(child.logs()).toContainEqual(expect.objectContaining({ status: 200 }));
});

test("a second signal ends the process without waiting", async () => {
  const { child, answer } = await busyGateway();
  child.signal("SIGTERM");
  await child.waitForOutput(/"stopping"/);
  child.signal("SIGINT");
  expect((await child.exited).code).toBe(130);
  expect(await answer).toBeInstanceOf(Error);
});
