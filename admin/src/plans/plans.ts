import { plans, tenants } from "@tollgate/shared/store/tables/tenants";
import type { Database } from "@tollgate/shared/store/types";
import type { Written } from "@tollgate/shared/store/write";
import { and, eq, type SQL, sql } from "drizzle-orm";
import { type Actor, SYSTEM } from "../access/actor.ts";
import type { Call } from "../api/call.ts";
import type { Deleted } from "../api/fields.ts";
import { type Page, type PageQuery, readPage } from "../api/paging.ts";
import { conflict, found } from "../api/problems.ts";
import type { NewPlan, Plan, PlanPatch } from "./schema.ts";

/** A confined actor sees its own plan alone: others may be named after the tenants that have them. */
function visiblePlans({ tenant }: Actor): SQL | undefined {
  if (tenant === undefined) return undefined;
  return sql`${plans.id} = (select plan from ${tenants} where ${tenants.id} = ${tenant})`;
}

async function readPlan(db: Database, id: string, actor: Actor = SYSTEM): Promise<Plan> {
  const filter = and(eq(plans.id, id), visiblePlans(actor));
  return found(await db.select().from(plans).where(filter), "plan");
}

export function getPlan(call: Call, id: string): Promise<Plan> {
  return call.store.run((db) => readPlan(db, id, call.actor));
}

export function listPlans(call: Call, query: PageQuery): Promise<Page<Plan>> {
  return call.store.run((db) =>
    readPage(db.select().from(plans), plans.id, query, [visiblePlans(call.actor)]),
  );
}

export function createPlan(
  call: Call,
  { id, name = id, ...terms }: NewPlan,
): Promise<Written<Plan>> {
  return call.write(async ({ db, at, record, touchSettings }) => {
    const [after] = await db
      .insert(plans)
      .values({ id, name, ...terms, createdAt: at, updatedAt: at })
      .onConflictDoNothing()
      .returning();
    if (!after) throw conflict(`A plan with the id "${id}" already exists.`);
    record({ action: "plan.created", target: id, after });
    touchSettings();
    return after;
  });
}

export function updatePlan(call: Call, id: string, patch: PlanPatch): Promise<Written<Plan>> {
  return call.write(async ({ db, at, record, touchSettings }) => {
    const before = await readPlan(db, id);
    const changes = { ...patch, updatedAt: at };
    await db.update(plans).set(changes).where(eq(plans.id, id));
    const after = { ...before, ...changes };
    record({ action: "plan.updated", target: id, before, after });
    touchSettings();
    return after;
  });
}

export function deletePlan(call: Call, id: string): Promise<Deleted> {
  return call.write(async ({ db, record, touchSettings }) => {
    const before = await readPlan(db, id);
    const users = await db.$count(tenants, eq(tenants.plan, id));
    if (users > 0) {
      const who = users === 1 ? "1 tenant" : `${users} tenants`;
      throw conflict(`The plan "${id}" is in use; move its ${who} to another plan first.`);
    }
    await db.delete(plans).where(eq(plans.id, id));
    record({ action: "plan.deleted", target: id, before });
    touchSettings();
    return { id, deleted: true as const };
  });
}
