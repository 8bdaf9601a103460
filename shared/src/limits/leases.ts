import type { Account } from "./account.ts";

/** How long slots outlive a process that has stopped renewing them. */
export const LEASE_MS = 15_000;
export const RENEW_MS = 5000;

/** This process's share of one concurrency limit. */
export interface Lease {
  readonly id: string;
  readonly home: string;
  readonly field: string;
  /** Slots of requests that are running here. */
  held: number;
  /** Slots asked of Redis, with no answer yet. */
  asked: number;
  /** Slots freed since Redis was last told. */
  freed: number;
  /** Until when Redis may count slots for it, on the `performance.now()` clock. */
  recordedUntil: number;
}

/** The slots that this process holds. It is the authority on them; Redis holds a copy that expires. */
export class Leases {
  private readonly leases = new Map<string, Lease>();

  /** Leave each in use, or pass it to `tidy`, before yielding to the event loop. */
  of({ home, rules }: Account): Lease[] {
    return rules
      .filter((rule) => rule.kind === "concurrency")
      .map(({ field }) => {
        const id = home + field;
        let lease = this.leases.get(id);
        if (!lease) {
          lease = { id, home, field, held: 0, asked: 0, freed: 0, recordedUntil: 0 };
          this.leases.set(id, lease);
        }
        return lease;
      });
  }

  held(home: string, field: string): number {
    return this.leases.get(home + field)?.held ?? 0;
  }

  all(): Lease[] {
    return [...this.leases.values()];
  }

  /** Forgets a lease of which neither this process nor Redis has anything left. */
  tidy(lease: Lease): void {
    const idle = lease.held === 0 && lease.asked === 0 && lease.recordedUntil <= performance.now();
    if (idle && this.leases.get(lease.id) === lease) this.leases.delete(lease.id);
  }
}
