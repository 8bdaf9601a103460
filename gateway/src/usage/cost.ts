import { MAX_COST } from "@tollgate/shared/limits/schema";

/** Reads `Tollgate-Cost`: a whole number from 0 to MAX_COST in plain digits, or else undefined. */
export function parseCost(text: string): number | undefined {
  return /^\d{1,10}$/.test(text) && Number(text) <= MAX_COST ? Number(text) : undefined;
}
