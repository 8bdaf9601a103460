/** An import may create a tenant for each row, so they pass through memory a step at a time. */
import { enqueue } from "@tollgate/shared/events/outbox";
import { rowsOf } from "@tollgate/shared/store/results";
import { tenants } from "@tollgate/shared/store/tables/tenants";
import type { Author, Change } from "@tollgate/shared/store/write";
import { sql } from "drizzle-orm";
import { tenantColumns } from "../tenants/tenants.ts";
import type { Import } from "./staging.ts";

const ROWS_PER_STEP = 1000;
const CREATED = "tenant.created";

/**
 * Does for each new tenant what `record` would, except for telling Redis: gateways find these
 * revisions by the poll that an import waits for anyway.
 */
export async function createTenants(
  { db, at, revision }: Change,
  { actor, address, requestId }: Author,
  { id, plan }: Import,
  rows: number,
): Promise<void> {
  for (let first = 0; first < rows; first += ROWS_PER_STEP) {
    const made = await db.execute(sql`with made as (
        insert into tenants (id, name, plan, created_revision, created_at, updated_at)
        select distinct on (tenant) tenant, coalesce(tenant_name, tenant), ${plan}::text,
          ${revision}::bigint, ${at}::timestamptz, ${at}::timestamptz
        from import_rows
        where import_id = ${id} and position >= ${first} and position < ${first + ROWS_PER_STEP}
        order by tenant, position
        on conflict do nothing returning id)
      insert into tenant_revisions (tenant, revision) select id, ${revision}::bigint from made
      on conflict (tenant) do update set revision = excluded.revision returning tenant`);
    const ids = rowsOf<{ tenant: string }>(made).map(({ tenant }) => tenant);
    if (ids.length === 0) continue;

    const created = await db
      .select(tenantColumns)
      .from(tenants)
      .where(sql`${tenants.id} = any(${sql.param(ids)}::text[])`);
    await db.execute(sql`
      insert into audit (at, revision, actor, address, request_id, action, target, tenant, after)
      select ${at}::timestamptz, ${revision}::bigint, ${actor}::text, ${address ?? null}::text,
        ${requestId ?? null}::text, ${CREATED}::text, shown ->> 'id', shown ->> 'id', shown
      from jsonb_array_elements(${JSON.stringify(created)}::text::jsonb) as shown`);
    await enqueue(
      db,
      created.map((data) => ({ type: CREATED, tenant: data.id, data })),
      at,
    );
  }
}
