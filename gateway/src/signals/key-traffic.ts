import { addressGroup } from "@tollgate/shared/access/addresses";
import type { SignalReport } from "@tollgate/shared/store/tables/alerts";
import { heaviest } from "./tally.ts";

const MAX_KEYS = 200_000;
/** Over all keys. Beyond it a key gains no address until the next report. */
const MAX_ADDRESSES = 200_000;
const REPORTED_ADDRESSES = 10_000;

interface Use {
  requests: number;
  last: string;
  /** Most keys have one address, and never need the set. */
  groups: Set<string> | undefined;
}

const requestsOf = (use: Use): number => use.requests;
const spreadOf = (use: Use): number => use.groups?.size ?? 1;

/** How often each key was used since the last report, and from where. */
export class KeyTraffic {
  #keys = new Map<string, Use>();
  #addresses = 0;

  /** `enough` addresses already make an alert, so no more are kept for one key. */
  add(key: string, address: string, enough: number): void {
    const use = this.#keys.get(key);
    if (!use) {
      if (this.#keys.size >= MAX_KEYS) {
        this.#keys = new Map(heaviest(this.#keys, requestsOf, MAX_KEYS / 2));
      }
      this.#keys.set(key, { requests: 1, last: address, groups: undefined });
      return;
    }
    use.requests++;
    if (address === use.last || this.#addresses >= MAX_ADDRESSES) return;
    const before = spreadOf(use);
    if (before >= enough) return;
    use.groups ??= new Set([addressGroup(use.last)]);
    this.#addresses += use.groups.add(addressGroup(address)).size - before;
    use.last = address;
  }

  /** Gives the `most` busiest keys and the `most` widest spread, and starts again. */
  take(most: number): Pick<SignalReport, "keyRequests" | "keyAddresses"> {
    const keys = this.#keys;
    this.#keys = new Map();
    this.#addresses = 0;
    const widest = heaviest(keys, spreadOf, most).sort(([, a], [, b]) => spreadOf(b) - spreadOf(a));
    const keyAddresses: SignalReport["keyAddresses"] = [];
    let room = REPORTED_ADDRESSES;
    for (const [key, use] of widest) {
      room -= spreadOf(use);
      if (room < 0) break;
      keyAddresses.push([key, use.groups ? [...use.groups] : [addressGroup(use.last)]]);
    }
    const busiest = heaviest(keys, requestsOf, most);
    return { keyRequests: busiest.map(([key, use]) => [key, use.requests]), keyAddresses };
  }
}
