import { boolean, index, integer, pgTable, primaryKey, text, unique } from "drizzle-orm/pg-core";
import { time } from "./columns.ts";
import { keys } from "./keys.ts";
import { tenants } from "./tenants.ts";

export type RealmName = "operator" | "member";
export type OperatorRole = "admin" | "viewer";
export type MemberRole = "owner" | "member";

const stamps = {
  id: text("id").primaryKey(),
  createdAt: time("created_at").notNull().defaultNow(),
  updatedAt: time("updated_at").notNull().defaultNow(),
};

/**
 * better-auth's tables, under the names that it gives its models. Operators and members each have
 * a set, so that no query for one can find the other. Drizzle infers the return type.
 */
function realmTables(realm: RealmName) {
  const user = pgTable(`${realm}_users`, {
    ...stamps,
    name: text("name").notNull(),
    email: text("email").notNull().unique(`${realm}_users_email`),
    emailVerified: boolean("email_verified").notNull().default(false),
    image: text("image"),
    twoFactorEnabled: boolean("two_factor_enabled").notNull().default(false),
  });
  const owned = {
    ...stamps,
    userId: text("user_id")
      .notNull()
      .references(() => user.id, { onDelete: "cascade" }),
  };
  const session = pgTable(
    `${realm}_sessions`,
    {
      ...owned,
      /** Opens nothing without the cookie's signature, whose key comes from TOLLGATE_SECRET. */
      token: text("token").notNull().unique(`${realm}_sessions_token`),
      expiresAt: time("expires_at").notNull(),
      ipAddress: text("ip_address"),
      userAgent: text("user_agent"),
    },
    (table) => [index(`${realm}_sessions_user`).on(table.userId)],
  );
  const account = pgTable(
    `${realm}_logins`,
    {
      ...owned,
      providerId: text("provider_id").notNull(),
      accountId: text("account_id").notNull(),
      /** An scrypt hash. */
      password: text("password"),
      // better-auth wants the rest to exist. A provider's tokens are dropped, never stored.
      accessToken: text("access_token"),
      refreshToken: text("refresh_token"),
      idToken: text("id_token"),
      accessTokenExpiresAt: time("access_token_expires_at"),
      refreshTokenExpiresAt: time("refresh_token_expires_at"),
      scope: text("scope"),
    },
    (table) => [
      index(`${realm}_logins_user`).on(table.userId),
      unique(`${realm}_logins_identity`).on(table.providerId, table.accountId),
    ],
  );
  const twoFactor = pgTable(
    `${realm}_two_factors`,
    {
      ...owned,
      /** Encrypted, as are the codes. */
      secret: text("secret").notNull(),
      backupCodes: text("backup_codes").notNull(),
      verified: boolean("verified").notNull().default(false),
      failedVerificationCount: integer("failed_verification_count").notNull().default(0),
      lockedUntil: time("locked_until"),
    },
    (table) => [unique(`${realm}_two_factors_user`).on(table.userId)],
  );
  /** Sign-ins that wait for a code. Each is named by a signed cookie. */
  const verification = pgTable(
    `${realm}_challenges`,
    {
      ...stamps,
      identifier: text("identifier").notNull(),
      value: text("value").notNull(),
      expiresAt: time("expires_at").notNull(),
    },
    (table) => [index(`${realm}_challenges_identifier`).on(table.identifier)],
  );
  return { user, session, account, twoFactor, verification };
}

export type RealmTables = ReturnType<typeof realmTables>;
export const REALM_TABLES = { operator: realmTables("operator"), member: realmTables("member") };

// drizzle-kit finds only the tables that are exported one by one.
export const {
  user: operatorUsers,
  session: operatorSessions,
  account: operatorLogins,
  twoFactor: operatorTwoFactors,
  verification: operatorChallenges,
} = REALM_TABLES.operator;
export const {
  user: memberUsers,
  session: memberSessions,
  account: memberLogins,
  twoFactor: memberTwoFactors,
  verification: memberChallenges,
} = REALM_TABLES.member;

export const operators = pgTable("operators", {
  id: text("id")
    .primaryKey()
    .references(() => operatorUsers.id, { onDelete: "cascade" }),
  role: text("role").$type<OperatorRole>().notNull(),
});

/** One person's place in one tenant. */
export const members = pgTable(
  "members",
  {
    id: text("id").primaryKey(),
    user: text("user_id")
      .notNull()
      .references(() => memberUsers.id, { onDelete: "cascade" }),
    tenant: text("tenant")
      .notNull()
      .references(() => tenants.id, { onDelete: "cascade" }),
    role: text("role").$type<MemberRole>().notNull(),
    createdAt: time("created_at").notNull().defaultNow(),
  },
  (table) => [
    unique("members_user").on(table.user, table.tenant),
    index("members_tenant").on(table.tenant, table.id),
  ],
);

/** One-time links. A used portal link becomes a `guest` row, whose token is a cookie. */
export const accountLinks = pgTable(
  "account_links",
  {
    id: text("id").primaryKey(),
    /** SHA-256 of the token, in hex. */
    hash: text("hash").notNull().unique(),
    realm: text("realm").$type<RealmName>().notNull(),
    kind: text("kind")
      .$type<"setup" | "invitation" | "reset" | "signUp" | "portal" | "guest">()
      .notNull(),
    email: text("email"),
    name: text("name"),
    role: text("role").$type<OperatorRole | MemberRole>(),
    tenant: text("tenant").references(() => tenants.id, { onDelete: "cascade" }),
    /** Whether holding the link shows that `email` is the holder's. */
    provesEmail: boolean("proves_email").notNull().default(false),
    /** As the audit log names them. */
    author: text("author").notNull(),
    /** The account or named admin token that made it, whose links end with its authority. */
    authorId: text("author_id"),
    expiresAt: time("expires_at").notNull(),
    createdAt: time("created_at").notNull().defaultNow(),
  },
  (table) => [
    index("account_links_tenant").on(table.tenant, table.id),
    index("account_links_email").on(table.email),
  ],
);

/** Counts for throttling. Subject and source are keyed hashes: people type passwords as emails. */
export const accountAttempts = pgTable(
  "account_attempts",
  {
    subject: text("subject").notNull(),
    source: text("source").notNull(),
    count: integer("count").notNull(),
    expiresAt: time("expires_at").notNull(),
  },
  (table) => [primaryKey({ columns: [table.subject, table.source] })],
);

/** A key's terms as members last left them. Any difference since is an operator's doing. */
export const portalKeys = pgTable("portal_keys", {
  key: text("key")
    .primaryKey()
    .references(() => keys.id, { onDelete: "cascade" }),
  terms: text("terms").notNull(),
});
