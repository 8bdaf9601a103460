import { executionAsyncResource } from "node:async_hooks";
import { setFlagsFromString } from "node:v8";

const samples: object[] = [];

/** Suits V8 to a server that runs for months. Call it before any traffic. */
export function tuneRuntime(): void {
  // On a large machine V8 lets the heap grow to four times what is live before it collects.
  setFlagsFromString("--heap-growing-percent=25");
  // Node's stream code sees requests, responses and three kinds of socket. Past four shapes V8
  // looks each field up in a table, which cost a thirtieth of the CPU.
  setFlagsFromString("--max-valid-polymorphic-map-count=10");
  // A full collection that finds no tick queued discards the hidden class of Node's tick objects.
  // From then on process.nextTick, which streams call several times a request, is four times
  // slower. Holding on to one such object keeps its class.
  process.nextTick(() => samples.push(executionAsyncResource()));
}
