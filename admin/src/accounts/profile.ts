/** What a signed-in person does with their own account. */
import { and, desc, eq, gt, ne, sql } from "drizzle-orm";
import { z } from "zod";
import { ApiError, invalidField } from "../api/problems.ts";
import type { TwoFactorStart } from "./contract.ts";
import { codeField, newPasswordField, passwordField, personNameField } from "./fields.ts";
import { actorFor, type Identity, identify } from "./identity.ts";
import { voidPending } from "./people.ts";
import { noteOwn } from "./sign-in.ts";
import { type AuthRoute, get, post, signedOut, type Visit } from "./visit.ts";

type Holder = NonNullable<Identity["account"]>;

/** In each throttling window. Most add an audit entry, which is kept for good. */
const CHANGES_PER_ACCOUNT = 300;

export async function requireAccount(visit: Visit): Promise<Identity & { account: Holder }> {
  const identity = await identify(visit);
  if (!identity) throw signedOut();
  if (!identity.account) throw new ApiError("scope_missing", "A portal link has no account.");
  if (visit.request.method === "POST")
    await visit.realm.throttle.spend(`account ${identity.id}`, CHANGES_PER_ACCOUNT);
  return { ...identity, account: identity.account };
}

/** A change that takes a password or a code: throttled as sign-in is, and audited as `action`. */
function proven<T>(
  name: string,
  path: string,
  action: string,
  body: z.ZodType<T>,
  work: (visit: Visit, body: T, account: Holder) => Promise<object>,
): AuthRoute {
  return post(name, path, body, async (visit, input) => {
    const { account } = await requireAccount(visit);
    const answer = await visit.realm.throttle.attempt(visit.address, account.email, () =>
      work(visit, input, account),
    );
    await noteOwn(visit, account, action);
    return answer;
  });
}

const withPassword = z.strictObject({ password: passwordField });

async function startTwoFactor(visit: Visit, body: { password: string }): Promise<TwoFactorStart> {
  const started = await visit.ask((api, request) => api.enableTwoFactor({ ...request, body }));
  if (started.method !== "totp") throw new TypeError("two-factor sign-in started without TOTP");
  const secret = new URL(started.totpURI).searchParams.get("secret") ?? "";
  return { uri: started.totpURI, secret, recoveryCodes: started.backupCodes };
}

async function listSessions(visit: Visit): Promise<object> {
  const { account } = await requireAccount(visit);
  const { session } = visit.realm.tables;
  const { id, createdAt, expiresAt } = session;
  const rows = await visit.realm.parts.store.run((db) =>
    db
      .select({
        id,
        createdAt,
        expiresAt,
        address: session.ipAddress,
        userAgent: session.userAgent,
      })
      .from(session)
      .where(and(eq(session.userId, account.id), gt(expiresAt, sql`now()`)))
      .orderBy(desc(createdAt))
      .limit(100),
  );
  return { data: rows.map((row) => ({ ...row, current: row.id === account.session })) };
}

export const profileRoutes: AuthRoute[] = [
  post(
    "updateProfile",
    "/auth/profile",
    z.strictObject({ name: personNameField }),
    async (visit, after) => {
      const { realm } = visit;
      const { account } = await requireAccount(visit);
      await visit.as(actorFor(realm, account)).write(async ({ db, record }) => {
        await db.update(realm.tables.user).set(after).where(eq(realm.tables.user.id, account.id));
        record({
          action: `${realm.name}.renamed`,
          target: account.id,
          before: { name: account.name },
          after,
        });
        return {};
      });
      return {};
    },
  ),
  proven(
    "changePassword",
    "/auth/password",
    "password_changed",
    z.strictObject({ currentPassword: passwordField, password: newPasswordField }),
    async (visit, { currentPassword, password }, account) => {
      const body = { currentPassword, newPassword: password, revokeOtherSessions: true };
      await visit.ask((api, request) => api.changePassword({ ...request, body }), {
        INVALID_PASSWORD: invalidField("currentPassword", "is not your password"),
      });
      await visit.realm.parts.store.run((db) => voidPending(db, visit.realm, account));
      return {};
    },
  ),
  proven(
    "startTwoFactor",
    "/auth/two-factor/start",
    "two_factor_started",
    withPassword,
    startTwoFactor,
  ),
  proven(
    "confirmTwoFactor",
    "/auth/two-factor/confirm",
    "two_factor_enabled",
    z.strictObject({ code: codeField }),
    async (visit, body) => {
      await visit.ask((api, request) => api.verifyTOTP({ ...request, body }), {
        INVALID_CODE: invalidField("code", "is wrong; check your device's clock"),
      });
      return {};
    },
  ),
  proven(
    "disableTwoFactor",
    "/auth/two-factor/disable",
    "two_factor_disabled",
    withPassword,
    async (visit, body) => {
      await visit.ask((api, request) => api.disableTwoFactor({ ...request, body }));
      return {};
    },
  ),
  proven(
    "renewRecoveryCodes",
    "/auth/two-factor/recovery-codes",
    "recovery_codes_renewed",
    withPassword,
    async (visit, body) => {
      const made = await visit.ask((api, request) => api.generateBackupCodes({ ...request, body }));
      return { recoveryCodes: made.backupCodes };
    },
  ),
  get("listSessions", "/auth/sessions", listSessions),
  post(
    "revokeSessions",
    "/auth/sessions/revoke",
    z.strictObject({ id: z.string().max(64).optional() }),
    async (visit, { id }) => {
      const { account } = await requireAccount(visit);
      const { session } = visit.realm.tables;
      const which = id === undefined ? ne(session.id, account.session) : eq(session.id, id);
      await visit.realm.parts.store.run((db) =>
        db.delete(session).where(and(eq(session.userId, account.id), which)),
      );
      await noteOwn(visit, account, "sessions_revoked");
      return {};
    },
  ),
];
