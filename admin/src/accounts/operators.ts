import {
  type OperatorRole,
  operators,
  operatorUsers as users,
} from "@tollgate/shared/store/tables/accounts";
import type { Database } from "@tollgate/shared/store/types";
import { and, eq, ne } from "drizzle-orm";
import { z } from "zod";
import type { Call } from "../api/call.ts";
import { type Endpoint, endpoint } from "../api/endpoint.ts";
import { deletedSchema, propagation, shownTime } from "../api/fields.ts";
import { matches, pageOf, pageQuery, readPage } from "../api/paging.ts";
import { conflict, found } from "../api/problems.ts";
import { emailField, operatorRoleField } from "./fields.ts";
import { requireRole } from "./identity.ts";
import { deliverySchema, voidLinksBy } from "./links.ts";
import { removeAccount } from "./people.ts";
import type { Realm } from "./realm.ts";
import { issueReset, resetSchema } from "./resets.ts";

const operatorSchema = z
  .object({
    id: z.string(),
    email: z.string(),
    name: z.string(),
    role: operatorRoleField,
    twoFactor: z.boolean(),
    createdAt: shownTime,
  })
  .meta({ id: "Operator" });
type Operator = z.output<typeof operatorSchema>;

const shown = {
  id: operators.id,
  email: users.email,
  name: users.name,
  role: operators.role,
  twoFactor: users.twoFactorEnabled,
  createdAt: users.createdAt,
};
const itsAccount = eq(users.id, operators.id);

async function readOperator(db: Database, id: string): Promise<Operator> {
  return found(
    await db.select(shown).from(operators).innerJoin(users, itsAccount).where(eq(operators.id, id)),
    "operator",
  );
}

/** Before an operator stops being an admin. The links that they made would let them back in. */
async function stepDown(db: Database, { id, role }: Operator): Promise<void> {
  if (
    role === "admin" &&
    (await db.$count(operators, and(eq(operators.role, "admin"), ne(operators.id, id)))) === 0
  ) {
    throw conflict("This is the last admin; make somebody else an admin first.");
  }
  await voidLinksBy(db, id);
}

function changeRole(
  call: Call,
  id: string,
  role: OperatorRole,
): Promise<Operator & { propagated: boolean }> {
  requireRole(call.actor, "admin");
  return call.write(async ({ db, record }) => {
    const before = await readOperator(db, id);
    if (role !== "admin") await stepDown(db, before);
    await db.update(operators).set({ role }).where(eq(operators.id, id));
    const after = { ...before, role };
    record({ action: "operator.updated", target: id, before, after });
    return after;
  });
}

export function operatorEndpoints(realm: Realm): Endpoint[] {
  return [
    endpoint({
      name: "listOperators",
      summary: "List the people who can sign in to the console",
      method: "get",
      path: "/v1/operators",
      permission: "operators:read",
      query: pageQuery.extend({ email: emailField.optional() }),
      answer: pageOf(operatorSchema),
      handle: (call, { query }) =>
        call.store.run((db) =>
          readPage(
            db.select(shown).from(operators).innerJoin(users, itsAccount),
            operators.id,
            query,
            [matches(users.email, query.email)],
          ),
        ),
    }),
    endpoint({
      name: "getOperator",
      summary: "Get an operator",
      method: "get",
      path: "/v1/operators/{id}",
      permission: "operators:read",
      answer: operatorSchema,
      handle: (call, { id }) => call.store.run((db) => readOperator(db, id)),
    }),
    endpoint({
      name: "updateOperator",
      summary: "Change an operator's role",
      method: "patch",
      path: "/v1/operators/{id}",
      permission: "operators:write",
      body: z.strictObject({ role: operatorRoleField }),
      answer: operatorSchema.extend(propagation),
      handle: (call, { id, body }) => changeRole(call, id, body.role),
    }),
    endpoint({
      name: "deleteOperator",
      summary: "Remove an operator, and end their sessions",
      method: "delete",
      path: "/v1/operators/{id}",
      permission: "operators:write",
      answer: deletedSchema,
      handle(call, { id }) {
        requireRole(call.actor, "admin");
        return call.write(async ({ db, record }) => {
          const before = await readOperator(db, id);
          await stepDown(db, before);
          await removeAccount(db, realm, before);
          record({ action: "operator.removed", target: id, before });
          return { id, deleted: true as const };
        });
      },
    }),
    endpoint({
      name: "resetOperator",
      summary: "Make a link that sets an operator's password",
      method: "post",
      path: "/v1/operators/{id}/reset",
      permission: "operators:write",
      body: resetSchema,
      status: 201,
      answer: deliverySchema,
      handle(call, { id, body }) {
        requireRole(call.actor, "admin");
        return issueReset(call, realm, body, (db) => readOperator(db, id));
      },
    }),
  ];
}
