import { describeError } from "@tollgate/shared/errors";
import type { Logger } from "@tollgate/shared/log";
import { Refusal } from "@tollgate/shared/refusal";
import { refuse } from "./edge/refuse.ts";
import type { Exchange } from "./exchange.ts";
import type { Site } from "./site.ts";
import { beginVisit, type Visit } from "./visit.ts";

export type Handler = (visit: Visit, site: Site) => Promise<void>;

const INTERNAL_ERROR = new Refusal(
  "internal_error",
  "The gateway failed while handling this request. Give its operator the request id.",
);

/**
 * The visits under way. Each is finished exactly once, when both its exchange has ended and its
 * handler has returned: a client can leave while its request is still being charged.
 */
export class Visits {
  // Not a Map: V8 links each table that a Map outgrows to the next, so one that reaches the old
  // generation drags every later request there too, which costs a quarter of the throughput.
  readonly #open: { visit: Visit; handling: boolean }[] = [];

  constructor(
    private readonly finish: (visit: Visit) => void,
    private readonly log: Logger,
  ) {}

  get size(): number {
    return this.#open.length;
  }

  all(): Visit[] {
    return this.#open.map(({ visit }) => visit);
  }

  handle(exchange: Exchange, handler: Handler, site: Site): void {
    const state = { visit: beginVisit(exchange), handling: true };
    exchange.slot = this.#open.push(state) - 1;
    const returned = (): void => {
      state.handling = false;
      if (exchange.done) this.done(exchange);
    };
    handler(state.visit, site).then(returned, (error: unknown) => {
      this.log.error({ requestId: exchange.id, error: describeError(error) }, "request failed");
      if (exchange.res.headersSent) exchange.res.destroy();
      else refuse(exchange, INTERNAL_ERROR);
      returned();
    });
  }

  done(exchange: Exchange): void {
    const { slot } = exchange;
    const state = slot === undefined ? undefined : this.#open[slot];
    if (state?.handling) return;
    const last = state && this.#open.pop();
    if (last && last !== state && slot !== undefined) {
      this.#open[slot] = last;
      last.visit.exchange.slot = slot;
    }
    // The edge refuses some requests itself, with no handler.
    this.finish(state?.visit ?? beginVisit(exchange));
  }
}
