import {
  accountLinks,
  members,
  memberUsers as users,
} from "@tollgate/shared/store/tables/accounts";
import type { Database } from "@tollgate/shared/store/types";
import { idSchema } from "@tollgate/shared/text/names";
import { and, eq, ne } from "drizzle-orm";
import { z } from "zod";
import type { Actor } from "../access/actor.ts";
import { visibleTo } from "../access/confinement.ts";
import { type Endpoint, endpoint } from "../api/endpoint.ts";
import { deletedSchema, propagation, shownTime } from "../api/fields.ts";
import { matches, pageOf, pageQuery, readPage } from "../api/paging.ts";
import { conflict, found } from "../api/problems.ts";
import { memberRoleField } from "./fields.ts";
import { requireRole } from "./identity.ts";
import { deliverySchema } from "./links.ts";
import { removeAccount } from "./people.ts";
import { type Realm, requireOpen } from "./realm.ts";
import { issueReset, resetSchema } from "./resets.ts";

const memberSchema = z
  .object({
    id: z.string().describe("Of the membership. One person may have one in each tenant."),
    user: z.string().describe("Of the person: the subject of their JWTs."),
    tenant: z.string(),
    email: z.string(),
    name: z.string(),
    role: memberRoleField,
    twoFactor: z.boolean(),
    createdAt: shownTime,
  })
  .meta({ id: "Member" });
type Member = z.output<typeof memberSchema>;

const shown = {
  id: members.id,
  user: members.user,
  tenant: members.tenant,
  email: users.email,
  name: users.name,
  role: members.role,
  twoFactor: users.twoFactorEnabled,
  createdAt: members.createdAt,
};
const itsAccount = eq(users.id, members.user);

async function readMember(db: Database, id: string, actor: Actor): Promise<Member> {
  const all = db.select(shown).from(members).innerJoin(users, itsAccount);
  return found(
    await all.where(and(eq(members.id, id), visibleTo(actor, members.tenant))),
    "member",
  );
}

/** Before a member stops being an owner. The invitations that they made would let them back in. */
async function stepDown(db: Database, { id, user, tenant, role }: Member): Promise<void> {
  const otherOwners = and(
    eq(members.tenant, tenant),
    eq(members.role, "owner"),
    ne(members.id, id),
  );
  if (role === "owner" && (await db.$count(members, otherOwners)) === 0) {
    throw conflict("This is the tenant's last owner; make somebody else an owner first.");
  }
  await db
    .delete(accountLinks)
    .where(and(eq(accountLinks.tenant, tenant), eq(accountLinks.authorId, user)));
}

export function memberEndpoints(realm: Realm): Endpoint[] {
  return [
    endpoint({
      name: "listMembers",
      summary: "List the people who can sign in to the portal",
      method: "get",
      path: "/v1/members",
      permission: "members:read",
      confinable: true,
      query: pageQuery.extend({ tenant: idSchema.optional() }),
      answer: pageOf(memberSchema),
      handle: (call, { query }) =>
        call.store.run((db) =>
          readPage(db.select(shown).from(members).innerJoin(users, itsAccount), members.id, query, [
            visibleTo(call.actor, members.tenant),
            matches(members.tenant, query.tenant),
          ]),
        ),
    }),
    endpoint({
      name: "getMember",
      summary: "Get a member",
      method: "get",
      path: "/v1/members/{id}",
      permission: "members:read",
      confinable: true,
      answer: memberSchema,
      handle: (call, { id }) => call.store.run((db) => readMember(db, id, call.actor)),
    }),
    endpoint({
      name: "updateMember",
      summary: "Change a member's role",
      method: "patch",
      path: "/v1/members/{id}",
      permission: "members:write",
      confinable: true,
      body: z.strictObject({ role: memberRoleField }),
      answer: memberSchema.extend(propagation),
      handle: (call, { id, body: { role } }) =>
        call.write(async ({ db, record }) => {
          const before = await readMember(db, id, call.actor);
          requireRole(call.actor, role);
          if (role !== "owner") await stepDown(db, before);
          await db.update(members).set({ role }).where(eq(members.id, id));
          const after = { ...before, role };
          record({
            action: "member.updated",
            target: id,
            tenant: before.tenant,
            before,
            after,
            touch: false,
          });
          return after;
        }),
    }),
    endpoint({
      name: "deleteMember",
      summary: "Remove a member; their account goes with their last tenant",
      method: "delete",
      path: "/v1/members/{id}",
      permission: "members:write",
      confinable: true,
      answer: deletedSchema,
      handle: (call, { id }) =>
        call.write(async ({ db, record }) => {
          const before = await readMember(db, id, call.actor);
          await stepDown(db, before);
          await db.delete(members).where(eq(members.id, id));
          if ((await db.$count(members, eq(members.user, before.user))) === 0) {
            await removeAccount(db, realm, { id: before.user, email: before.email });
          }
          record({
            action: "member.removed",
            target: id,
            tenant: before.tenant,
            before,
            touch: false,
          });
          return { id, deleted: true as const };
        }),
    }),
    // Never confinable: the account may belong to other tenants too.
    endpoint({
      name: "resetMember",
      summary: "Make a link that sets a member's password",
      method: "post",
      path: "/v1/members/{id}/reset",
      permission: "members:write",
      body: resetSchema,
      status: 201,
      answer: deliverySchema,
      handle(call, { id, body }) {
        requireRole(call.actor, "owner");
        requireOpen(realm);
        return issueReset(call, realm, body, async (db) => {
          const { user, email } = await readMember(db, id, call.actor);
          return { id: user, email };
        });
      },
    }),
  ];
}
