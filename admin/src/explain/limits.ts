import type { RouteConfig } from "@tollgate/shared/config/route";
import { type Account, compileAccount } from "@tollgate/shared/limits/account";
import { refusalFor } from "@tollgate/shared/limits/answers";
import { type Reading, roomFor, type Tally } from "@tollgate/shared/limits/engine";
import type { AccountState } from "@tollgate/shared/limits/types";
import { isRefusal, type Refusal } from "@tollgate/shared/refusal";
import type { Call } from "../api/call.ts";
import { readTerms } from "../limits/limits.ts";
import type { Check } from "./schema.ts";

/** A read tells only when a limit is whole again, so the wait in a refusal is an upper bound. */
function readingsOf({ rules }: Account, state: AccountState, now: number): Reading[] {
  return rules.map((rule, index) => {
    const limit = rule.limit && state.limits[index];
    const resetIn = limit?.resetsAt ? Math.max(0, Date.parse(limit.resetsAt) - now) : 0;
    return { used: (limit ?? state.credits)?.used ?? 0, resetIn, retryIn: resetIn };
  });
}

/** Reads the limits and credits that the route would charge, and judges them as the limiter does. */
export async function checkLimits(
  call: Call,
  key: { id: string; tenant: string },
  { name, cost }: RouteConfig,
): Promise<{ checks: Check[]; refusal?: Refusal }> {
  const terms = await call.store.run((db) => readTerms(db, key.tenant, key.id));
  const account = compileAccount({ ...terms, route: name });
  const state = await call.limiter.read(account, true);
  if (state === "stale" || isRefusal(state)) {
    const detail = "What has been used cannot be read now.";
    return { checks: [{ name: "limits", label: "Limits", result: "skipped", detail, code: null }] };
  }
  const now = Date.now();
  const readings = readingsOf(account, state, now);
  // A tally also names the engine that made it, of which a refusal says nothing.
  const judge = (rules: Account["rules"], its: Reading[]): Refusal =>
    refusalFor({ ...account, rules }, cost, { admitted: 0, readings: its, now } as Tally);

  const checks = account.rules.map((rule, index): Check => {
    const its = readings.slice(index, index + 1);
    const used = its[0]?.used ?? 0;
    const full = roomFor(rule, used, cost) < 1;
    const refusal = full && !rule.shadow ? judge([rule], its) : undefined;
    const left = `${Math.max(0, rule.capacity - used)} of ${rule.capacity} left`;
    const price = rule.kind === "concurrency" ? "" : `, and this route costs ${cost}`;
    const shadow = full && rule.shadow ? " It would refuse, but is a shadow limit." : "";
    return {
      name: rule.limit ? `limit:${rule.label}` : "credits",
      label: rule.limit ? `Limit "${rule.label}"` : "Credits",
      result: refusal ? "failed" : "passed",
      detail: `${left}${price}.${shadow}`,
      code: refusal?.code ?? null,
    };
  });
  const refused = checks.some(({ result }) => result === "failed");
  return { checks, refusal: refused ? judge(account.rules, readings) : undefined };
}
