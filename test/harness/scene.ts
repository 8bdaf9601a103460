import { Agent } from "node:http";
import { afterAll, beforeAll, onTestFinished } from "vitest";
import { type Answer, type SendOptions, send } from "./client.ts";
import { needs } from "./programs.ts";
import { startTollgate, type Tollgate, type TollgateOptions } from "./tollgate.ts";
import { startUpstream } from "./upstream.ts";

/** The modes that this machine can run, for `describe.each`. */
export const MODES = needs("postgres", "redis-server")
  ? (["embedded", "production"] as const)
  : (["embedded"] as const);

type SceneOptions = TollgateOptions & { respond?: Parameters<typeof startUpstream>[0] };

/** Tollgate before one recording upstream, `app`, which routes go to unless they name another. */
async function startScene({ respond, config = {}, ...options }: SceneOptions) {
  const upstream = await startUpstream(respond);
  const { routes = [{ name: "all" }], upstreams, ...rest } = config;
  const tollgate = await startTollgate({
    ...options,
    config: {
      ...rest,
      upstreams: { app: { url: upstream.url }, ...upstreams },
      routes: routes.map((route) => ({ upstream: "app", ...route })),
    },
  });
  return {
    ...tollgate,
    upstream,
    /** The first gateway process. */
    gateway: tollgate.gateways[0] as Tollgate["gateways"][number],
    call: (path: string, more?: SendOptions) => send(tollgate.url + path, more),
    async stop() {
      await Promise.all([upstream.stop(), tollgate.stop()]);
    },
  };
}
export type Scene = Awaited<ReturnType<typeof startScene>>;

/** One scene for all tests of a suite. The object is filled in before the first. */
export function suiteScene(options: SceneOptions | (() => Promise<SceneOptions>) = {}) {
  const scene = {} as Scene;
  beforeAll(async () => {
    Object.assign(
      scene,
      await startScene(typeof options === "function" ? await options() : options),
    );
  });
  afterAll(() => scene.stop?.());
  return scene;
}

/** A scene for the running test alone. */
export async function testScene(options: SceneOptions = {}) {
  const scene = await startScene(options);
  onTestFinished(() => scene.stop());
  return scene;
}

/** The refusal's code, or the status of any other answer. */
export const outcome = (answer: Answer) => answer.json?.code ?? answer.status;

export function tally(values: unknown[]) {
  const counts: Record<string, number> = {};
  for (const value of values) counts[String(value)] = (counts[String(value)] ?? 0) + 1;
  return counts;
}

/** Sends all requests at once, in turn to each URL, and counts their outcomes. */
export async function volley(
  urls: string[],
  count: number,
  options: SendOptions,
  sockets = Infinity,
) {
  const agent = new Agent({ keepAlive: true, maxSockets: sockets });
  try {
    const sent = Array.from({ length: count }, (_, n) =>
      send(urls[n % urls.length], { ...options, agent }).then(outcome),
    );
    return tally(await Promise.all(sent));
  } finally {
    agent.destroy();
  }
}

/** Keeps a few clients busy until `stop`, which gives every outcome. Ends by itself after a minute. */
export function steadyLoad(urls: string[], options: SendOptions, clients = 4) {
  const agent = new Agent({ keepAlive: true });
  const outcomes = [];
  let until = Date.now() + 60_000;
  const running = Array.from({ length: clients }, async (_, n) => {
    while (Date.now() < until) {
      const answer = send(urls[n % urls.length], { ...options, agent });
      outcomes.push(await answer.then(outcome, (error) => error.code));
      await new Promise((resolve) => setTimeout(resolve, 5));
    }
  });
  async function stop() {
    until = 0;
    await Promise.all(running);
    agent.destroy();
    return tally(outcomes);
  }
  onTestFinished(async () => void (await stop()));
  return { outcomes, stop };
}
