import type { Database } from "@tollgate/shared/store/types";
import { eq } from "drizzle-orm";
import { z } from "zod";
import type { Call } from "../api/call.ts";
import { type Delivery, deliver, mintLink, sendField } from "./links.ts";
import { removeTwoFactor, voidPending } from "./people.ts";
import type { Realm } from "./realm.ts";

export const resetSchema = z.strictObject({
  twoFactor: z.boolean().default(false).describe("Also remove their second factor, at once."),
  send: sendField,
});

/** Ends the account's sessions, and makes a link that takes it over. Only operators may ask. */
export async function issueReset(
  call: Call,
  realm: Realm,
  { twoFactor, send }: z.output<typeof resetSchema>,
  find: (db: Database) => Promise<{ id: string; email: string }>,
): Promise<Delivery> {
  const { session } = realm.tables;
  const minted = await call.write(async ({ db, record }) => {
    const account = await find(db);
    const { id, email } = account;
    await voidPending(db, realm, account);
    await db.delete(session).where(eq(session.userId, id));
    if (twoFactor) await removeTwoFactor(db, realm, id);
    record({
      action: `${realm.name}.reset_issued`,
      target: id,
      after: { email, twoFactorRemoved: twoFactor },
    });
    return mintLink(db, realm, call.actor, { kind: "reset", email, provesEmail: true });
  });
  return deliver(realm, minted, send);
}
