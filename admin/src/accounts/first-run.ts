import { SYSTEM } from "../access/actor.ts";
import { mintLink } from "./links.ts";
import type { Realm } from "./realm.ts";

/** Makes the first admin. Each process may make such a link: none works once there is an admin. */
export async function firstRunLink(realm: Realm): Promise<string> {
  const terms = { kind: "setup", role: "admin", provesEmail: true } as const;
  return (await realm.parts.store.run((db) => mintLink(db, realm, SYSTEM, terms))).url;
}
