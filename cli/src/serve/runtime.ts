import { executionAsyncResource } from "node:async_hooks";
import { getHeapStatistics, setFlagsFromString } from "node:v8";

const HEAP_CHECK_MS = 5000;
const LARGE_HEAP = 160e6;
const samples: object[] = [];

/**
 * On a large machine V8 lets the heap grow to four times what is live before it collects. Ours is
 * mostly cache, and makes garbage no faster for being large, so a large one gets a smaller share.
 */
function limitHeapGrowth(): void {
  const large = getHeapStatistics().used_heap_size > LARGE_HEAP;
  setFlagsFromString(`--heap-growing-percent=${large ? 10 : 25}`);
}

/** Suits V8 to a server that runs for months. Call it before any traffic. */
export function tuneRuntime(): void {
  limitHeapGrowth();
  setInterval(limitHeapGrowth, HEAP_CHECK_MS).unref();
  // While keys load, V8 would learn to put a lookup's scraps straight into the old generation. The
  // gaps that they leave among the cached keys came to an eighth of the memory.
  setFlagsFromString("--no-allocation-site-pretenuring");
  // Node's stream code sees requests, responses and three kinds of socket. Past four shapes V8
  // looks each field up in a table, which cost a thirtieth of the CPU.
  setFlagsFromString("--max-valid-polymorphic-map-count=10");
  // A full collection that finds no tick queued discards the hidden class of Node's tick objects.
  // From then on process.nextTick, which streams call several times a request, is four times
  // slower. Holding on to one such object keeps its class.
  process.nextTick(() => samples.push(executionAsyncResource()));
}
