import { Webhook } from "standardwebhooks";
import { onTestFinished, vi } from "vitest";
import { startUpstream } from "./upstream.ts";

/** A webhook endpoint on loopback, for the running test. By default it accepts everything. */
export async function startReceiver(respond = (_request, res) => res.writeHead(204).end()) {
  const server = await startUpstream(respond);
  onTestFinished(() => server.stop());
  const events = () => server.requests.map(({ body }) => JSON.parse(body.toString()));
  return {
    ...server,
    events,
    /** All events so far, once there are at least `count`. */
    async waitFor(count: number) {
      await vi.waitUntil(() => server.requests.length >= count, { timeout: 20_000, interval: 20 });
      return events();
    },
  };
}

/** The event, as the reference library reads it. Throws unless `secret` signed the request. */
export const verified = ({ body, headers }, secret: string) =>
  new Webhook(secret).verify(body.toString(), headers);
