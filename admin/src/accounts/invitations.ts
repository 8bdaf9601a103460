import {
  accountLinks as links,
  members,
  memberUsers,
} from "@tollgate/shared/store/tables/accounts";
import type { Database } from "@tollgate/shared/store/types";
import { idSchema } from "@tollgate/shared/text/names";
import { and, eq, type SQL } from "drizzle-orm";
import { z } from "zod";
import { tenantFor, visibleTo } from "../access/confinement.ts";
import type { Call } from "../api/call.ts";
import { type Endpoint, endpoint } from "../api/endpoint.ts";
import { type Deleted, deletedSchema, shownTime } from "../api/fields.ts";
import { matches, type Page, type PageQuery, pageOf, pageQuery, readPage } from "../api/paging.ts";
import { conflict, found, invalidField } from "../api/problems.ts";
import { requireTenant } from "../tenants/tenants.ts";
import type { Role } from "./contract.ts";
import { emailField, memberRoleField, operatorRoleField } from "./fields.ts";
import { requireRole } from "./identity.ts";
import {
  byEmail,
  type Delivery,
  deliver,
  deliverySchema,
  isLive,
  type Link,
  mintLink,
  sendField,
} from "./links.ts";
import { findByEmail } from "./people.ts";
import { type Realm, type Realms, requireOpen } from "./realm.ts";

/** In each throttling window, since a tenant could otherwise send any amount of our mail. */
const INVITATIONS_PER_TENANT = 50;

const invitationSchema = z
  .object({
    id: z.string(),
    email: z.string().nullable(),
    role: z.string().nullable(),
    tenant: z.string().nullable(),
    invitedBy: z.string(),
    expiresAt: shownTime,
    createdAt: shownTime,
  })
  .meta({ id: "Invitation" });
type Invitation = z.output<typeof invitationSchema>;
const sentSchema = invitationSchema.extend(deliverySchema.shape);

function show(
  { id, email, role, tenant, author, expiresAt, createdAt }: Link,
  { actor }: Call,
): Invitation {
  // A tenant is not told who the operators are, or what their tokens are called.
  const named = actor.tenant === undefined || author.startsWith("member:");
  const invitedBy = named ? author : author.startsWith("guest:") ? "a guest" : "an operator";
  return { id, email, role, tenant, invitedBy, expiresAt, createdAt };
}

function pending(realm: Realm, { actor }: Call): SQL | undefined {
  return and(
    eq(links.realm, realm.name),
    eq(links.kind, "invitation"),
    isLive,
    visibleTo(actor, links.tenant),
  );
}

async function hasPlace(
  db: Database,
  realm: Realm,
  email: string,
  tenant: string | undefined,
): Promise<boolean> {
  if (tenant === undefined) return (await findByEmail(db, realm, email)) !== undefined;
  const all = db
    .select({ id: members.id })
    .from(members)
    .innerJoin(memberUsers, eq(memberUsers.id, members.user));
  return (
    (await all.where(and(eq(members.tenant, tenant), eq(memberUsers.email, email)))).length > 0
  );
}

/** A new invitation replaces an earlier one to the same address. */
async function invite(
  call: Call,
  realm: Realm,
  { email, role, tenant, send }: { email: string; role: Role; tenant?: string; send: boolean },
): Promise<Invitation & Delivery> {
  const byOperator = call.actor.tenant === undefined;
  if (!byOperator) await realm.throttle.spend(`invitations ${tenant}`, INVITATIONS_PER_TENANT);
  const minted = await call.write(async ({ db, record }) => {
    if (tenant !== undefined) await requireTenant(db, tenant);
    if (await hasPlace(db, realm, email, tenant)) {
      throw conflict(`${email} is already ${tenant ? "a member" : "an operator"}.`);
    }
    await db
      .delete(links)
      .where(and(byEmail(realm, "invitation", email), matches(links.tenant, tenant)));
    // An owner who is handed the link could use it, so then it says nothing about the address.
    const made = await mintLink(db, realm, call.actor, {
      kind: "invitation",
      email,
      role,
      tenant,
      provesEmail: byOperator,
    });
    record({
      action: `${realm.name}.invited`,
      target: made.link.id,
      tenant,
      after: { email, role },
      touch: false,
    });
    return made;
  });
  return { ...show(minted.link, call), ...(await deliver(realm, minted, send || !byOperator)) };
}

async function list(
  call: Call,
  realm: Realm,
  query: PageQuery & { tenant?: string },
): Promise<Page<Invitation>> {
  const filters = [pending(realm, call), matches(links.tenant, query.tenant)];
  const page = await call.store.run((db) =>
    readPage(db.select().from(links), links.id, query, filters),
  );
  return { ...page, data: page.data.map((link) => show(link, call)) };
}

function withdraw(call: Call, realm: Realm, id: string): Promise<Deleted> {
  return call.write(async ({ db, record }) => {
    const rows = await db
      .delete(links)
      .where(and(eq(links.id, id), pending(realm, call)))
      .returning();
    const { email, role, tenant } = found(rows, "invitation");
    record({
      action: `${realm.name}.invitation_withdrawn`,
      target: id,
      tenant: tenant ?? undefined,
      before: { email, role },
      touch: false,
    });
    return { id, deleted: true as const };
  });
}

export function invitationEndpoints({ operator, member }: Realms): Endpoint[] {
  return [
    endpoint({
      name: "inviteOperator",
      summary: "Invite somebody to the console",
      method: "post",
      path: "/v1/operator-invitations",
      permission: "operators:write",
      body: z.strictObject({ email: emailField, role: operatorRoleField, send: sendField }),
      status: 201,
      answer: sentSchema,
      handle(call, { body }) {
        requireRole(call.actor, "admin");
        return invite(call, operator, body);
      },
    }),
    endpoint({
      name: "listOperatorInvitations",
      summary: "List the open invitations to the console",
      method: "get",
      path: "/v1/operator-invitations",
      permission: "operators:read",
      query: pageQuery,
      answer: pageOf(invitationSchema),
      handle: (call, { query }) => list(call, operator, query),
    }),
    endpoint({
      name: "deleteOperatorInvitation",
      summary: "Withdraw an invitation to the console",
      method: "delete",
      path: "/v1/operator-invitations/{id}",
      permission: "operators:write",
      answer: deletedSchema,
      handle: (call, { id }) => withdraw(call, operator, id),
    }),
    endpoint({
      name: "inviteMember",
      summary: "Invite somebody to a tenant's portal",
      method: "post",
      path: "/v1/invitations",
      permission: "members:write",
      confinable: true,
      body: z.strictObject({
        tenant: idSchema.optional(),
        email: emailField,
        role: memberRoleField,
        send: sendField,
      }),
      status: 201,
      answer: sentSchema,
      handle(call, { body }) {
        const tenant = tenantFor(call.actor, body.tenant);
        if (tenant === undefined) throw invalidField("tenant", "is required");
        requireRole(call.actor, body.role);
        requireOpen(member);
        return invite(call, member, { ...body, tenant });
      },
    }),
    endpoint({
      name: "listInvitations",
      summary: "List the open invitations to the portal",
      method: "get",
      path: "/v1/invitations",
      permission: "members:read",
      confinable: true,
      query: pageQuery.extend({ tenant: idSchema.optional() }),
      answer: pageOf(invitationSchema),
      handle: (call, { query }) => list(call, member, query),
    }),
    endpoint({
      name: "deleteInvitation",
      summary: "Withdraw an invitation to the portal",
      method: "delete",
      path: "/v1/invitations/{id}",
      permission: "members:write",
      confinable: true,
      answer: deletedSchema,
      handle: (call, { id }) => withdraw(call, member, id),
    }),
  ];
}
