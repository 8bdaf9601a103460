import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:https";
import { text } from "node:stream/consumers";
import { describe, expect, onTestFinished, test } from "vitest";
import { makeCerts } from "./harness/certs.ts";
import { needs } from "./harness/programs.ts";
import { verified } from "./harness/receiver.ts";
import { MODES, suiteScene } from "./harness/scene.ts";

describe.runIf(needs("openssl"))("webhooks over HTTPS", () => {
  let trusted;
  const scene = suiteScene(async () => {
    trusted = await makeCerts();
    const config = { webhooks: { allowPrivateTargets: true, timeout: "1m" } };
    return { mode: MODES.at(-1), config, env: { NODE_EXTRA_CA_CERTS: trusted.ca } };
  });

  async function listen({ cert, key }, events: string[]) {
    const requests = [];
    const files = { cert: readFileSync(cert), key: readFileSync(key) };
    const server = createServer(files, async (req, res) => {
      requests.push({ headers: req.headers, body: await text(req) });
      res.writeHead(204).end();
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void server.close());
    const url = `https://127.0.0.1:${server.address().port}/hook`;
    return { requests, ...(await scene.admin("POST", "/v1/webhooks", { url, events })).json };
  }

  test("a mass revocation arrives signed at an endpoint with a trusted certificate", async () => {
    const { requests, secret } = await listen(trusted.server, ["tenant.keys_revoked"]);
    const { tenant } = await scene.makeKey();
    await scene.admin("POST", `/v1/tenants/${tenant}/keys/revoke`, { reason: "leak" });
    await expect.poll(() => requests).toHaveLength(1);
    expect(verified(requests[0], secret)).toMatchObject({
      type: "tenant.keys_revoked",
      data: { tenant, revoked: 1, reason: "leak" },
    });
  });

  test("an endpoint with an unknown certificate gets nothing, and the log says why", async () => {
    const { requests, id } = await listen((await makeCerts()).server, ["key.expired"]);
    await scene.admin("POST", `/v1/webhooks/${id}/test`);
    const log = async () => (await scene.admin("GET", `/v1/webhooks/${id}/deliveries`)).json.data;
    await expect.poll(async () => (await log())[0].attempts[0]?.error).toMatch(/certificate/);
    expect(requests).toEqual([]);
  });
});
