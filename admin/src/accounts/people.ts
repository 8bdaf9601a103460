/** Changes to accounts that several calls share. Each runs inside a write, and so under its lock. */
import { accountLinks, members, operators } from "@tollgate/shared/store/tables/accounts";
import type { Database } from "@tollgate/shared/store/types";
import type { Change } from "@tollgate/shared/store/write";
import { and, eq, isNotNull } from "drizzle-orm";
import { newId } from "../api/ids.ts";
import type { Role } from "./contract.ts";
import type { Account } from "./identity.ts";
import { byEmail } from "./links.ts";
import type { Realm } from "./realm.ts";

export async function findByEmail(
  db: Database,
  { tables: { user } }: Realm,
  email: string,
): Promise<(Account & { emailVerified: boolean }) | undefined> {
  return (await db.select().from(user).where(eq(user.email, email)))[0];
}

export async function hasAdmin(db: Database): Promise<boolean> {
  return (await db.$count(operators, eq(operators.role, "admin"))) > 0;
}

export async function hasPassword(
  db: Database,
  { tables: { account } }: Realm,
  id: string,
): Promise<boolean> {
  return (await db.$count(account, and(eq(account.userId, id), isNotNull(account.password)))) > 0;
}

/** Sets a password, ends the account's sessions, and voids what was under way with the old one. */
export async function setPassword(
  db: Database,
  realm: Realm,
  { id, email }: Account,
  hash: string,
): Promise<void> {
  const { account, session } = realm.tables;
  const login = { userId: id, providerId: "credential", accountId: id, password: hash };
  await db
    .insert(account)
    .values({ ...login, id: newId("account", new Date()) })
    .onConflictDoUpdate({
      target: [account.providerId, account.accountId],
      set: { password: hash },
    });
  await db.delete(session).where(eq(session.userId, id));
  await voidPending(db, realm, { id, email });
}

export async function voidPending(
  db: Database,
  realm: Realm,
  { id, email }: Omit<Account, "name">,
): Promise<void> {
  const { verification } = realm.tables;
  await db.delete(verification).where(eq(verification.value, id));
  await db.delete(accountLinks).where(byEmail(realm, "reset", email));
}

export async function removeTwoFactor(db: Database, { tables }: Realm, id: string): Promise<void> {
  await db.delete(tables.twoFactor).where(eq(tables.twoFactor.userId, id));
  await db.update(tables.user).set({ twoFactorEnabled: false }).where(eq(tables.user.id, id));
}

export async function removeAccount(
  db: Database,
  realm: Realm,
  account: Omit<Account, "name">,
): Promise<void> {
  await voidPending(db, realm, account);
  await db.delete(realm.tables.user).where(eq(realm.tables.user.id, account.id));
}

/** Gives an account a role: as an operator, or in `tenant`. A role that it has already stays. */
export async function grantRole(
  { db, at, record }: Change,
  account: Account,
  role: Role,
  tenant: string | null,
): Promise<void> {
  const after = { email: account.email, name: account.name, role };
  if (role === "admin" || role === "viewer") {
    const added = await db
      .insert(operators)
      .values({ id: account.id, role })
      .onConflictDoNothing()
      .returning();
    if (added.length > 0) record({ action: "operator.added", target: account.id, after });
    if (role === "admin") await db.delete(accountLinks).where(eq(accountLinks.kind, "setup"));
    return;
  }
  if (tenant === null) throw new TypeError("a member needs a tenant");
  const row = { id: newId("member", at), user: account.id, tenant, role };
  const added = await db.insert(members).values(row).onConflictDoNothing().returning();
  if (added.length > 0)
    record({ action: "member.added", target: row.id, tenant, after, touch: false });
}
