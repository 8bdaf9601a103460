import { describeError } from "@tollgate/shared/errors";
import type { Attempt } from "@tollgate/shared/store/tables/webhooks";
import type { Call } from "../api/call.ts";
import { type Answer, post } from "./post.ts";
import type { Claim, Outcome } from "./queue.ts";
import { signedHeaders } from "./signature.ts";
import type { Resolve } from "./targets.ts";

const JITTER = 0.2;
const MAX_RETRY_AFTER_MS = 3_600_000;

/** The wait before the next attempt, never less than scheduled. Undefined after the last. */
export function retryDelay(
  schedule: number[],
  earlierFailures: number,
  retryAfter = "",
): number | undefined {
  const scheduled = schedule[earlierFailures];
  if (scheduled === undefined) return undefined;
  const asked = /^\d+$/.test(retryAfter)
    ? Number(retryAfter) * 1000
    : Date.parse(retryAfter) - Date.now();
  const wait = Math.max(scheduled, Math.min(asked || 0, MAX_RETRY_AFTER_MS));
  return Math.round(wait * (1 + Math.random() * JITTER));
}

/** Sends a delivery once, and says what becomes of it. It never rejects. */
export async function attemptDelivery(
  { config, vault }: Call,
  claim: Claim,
  network: { resolve: Resolve; signal: AbortSignal },
): Promise<Outcome> {
  const { id, payload, failures } = claim;
  const at = new Date().toISOString();
  const started = performance.now();
  let answer: Answer | undefined;
  let error: string | null = null;
  try {
    const url = new URL(await vault.open(claim.sealedUrl));
    const secrets = await Promise.all(claim.sealedSecrets.map((sealed) => vault.open(sealed)));
    const headers = signedHeaders(id, payload, secrets);
    answer = await post(url, headers, payload, { ...config.webhooks, ...network });
  } catch (failure) {
    // A certificate's names end up in the message, and they are the endpoint's to choose.
    error = describeError(failure)
      .slice(0, 200)
      .replace(/[^ -~]/g, "?");
  }
  const status = answer?.status ?? null;
  const attempt: Attempt = {
    at,
    durationMs: Math.round(performance.now() - started),
    status,
    error,
  };
  if (status !== null && status >= 200 && status < 300) return { status: "succeeded", attempt };
  const retryInMs =
    status === 410
      ? undefined
      : retryDelay(config.webhooks.retrySchedule, failures, answer?.retryAfter);
  return { status: retryInMs === undefined ? "failed" : "pending", attempt, retryInMs };
}
