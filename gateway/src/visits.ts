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
  readonly #visits = new Map<Exchange, { visit: Visit; handling: boolean }>();

  constructor(
    private readonly finish: (visit: Visit) => void,
    private readonly log: Logger,
  ) {}

  get size(): number {
    return this.#visits.size;
  }

  *all(): Generator<Visit> {
    for (const { visit } of this.#visits.values()) yield visit;
  }

  async handle(exchange: Exchange, handler: Handler, site: Site): Promise<void> {
    const state = { visit: beginVisit(exchange), handling: true };
    this.#visits.set(exchange, state);
    try {
      await handler(state.visit, site);
    } catch (error) {
      this.log.error({ requestId: exchange.id, error: describeError(error) }, "request failed");
      if (exchange.res.headersSent) exchange.res.destroy();
      else refuse(exchange, INTERNAL_ERROR);
    }
    state.handling = false;
    if (exchange.done) this.done(exchange);
  }

  done(exchange: Exchange): void {
    const state = this.#visits.get(exchange);
    // The edge refuses some requests itself, with no handler.
    const visit = state?.visit ?? beginVisit(exchange);
    if (state?.handling) return;
    this.#visits.delete(exchange);
    this.finish(visit);
  }
}
