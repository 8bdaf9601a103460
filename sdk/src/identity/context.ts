import { AsyncLocalStorage } from "node:async_hooks";
import type { EventEmitter } from "node:events";
import type { Identity } from "./identity.ts";

// One for the process, since the point is to reach it with nothing passed in.
const storage = new AsyncLocalStorage<Identity>();

/** The caller of the running request. Throws outside one, so no query runs without a tenant. */
export function currentIdentity(): Identity {
  const identity = storage.getStore();
  if (identity) return identity;
  throw new Error("There is no identity here: this code did not run behind identify().");
}

/** For code that also runs outside requests, such as a logger. */
export function optionalIdentity(): Identity | undefined {
  return storage.getStore();
}

/** Makes `identity` the current one for `work` and all that it starts. */
export function runWithIdentity<T>(identity: Identity, work: () => T): T {
  return storage.run(identity, work);
}

/**
 * A request's events fire in the context of its connection, which the gateway shares between
 * tenants. So a body parser that goes on from an `end` listener would otherwise lose the identity.
 */
export function emitWithIdentity(identity: Identity, ...emitters: EventEmitter[]): void {
  for (const emitter of emitters) {
    const emit = emitter.emit.bind(emitter);
    emitter.emit = (event, ...values) => storage.run(identity, emit, event, ...values);
  }
}
