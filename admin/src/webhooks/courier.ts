import type { Logger } from "@tollgate/shared/log";
import type { Registry } from "prom-client";
import type { Call } from "../api/call.ts";

export function startCourier(_parts: { call(): Call; log: Logger; metrics: Registry }): {
  close(): Promise<void>;
} {
  return { close: async () => {} };
}
