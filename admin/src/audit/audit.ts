import { audit } from "@tollgate/shared/store/tables/audit";
import { idSchema } from "@tollgate/shared/text/names";
import { gte, lt } from "drizzle-orm";
import { z } from "zod";
import type { Call } from "../api/call.ts";
import { fromBeforeTo, shownTime, timeField } from "../api/fields.ts";
import { matches, type Page, pageQuery, readPage } from "../api/paging.ts";

const snapshot: z.ZodType<object | null> = z.record(z.string(), z.unknown()).nullable();

export const entrySchema = z
  .object({
    id: z.int(),
    at: shownTime,
    revision: z.int().describe("Entries of one write share it."),
    actor: z.string(),
    address: z.string().nullable(),
    requestId: z.string().nullable(),
    action: z.string(),
    target: z.string(),
    tenant: z.string().nullable(),
    before: snapshot,
    after: snapshot,
  })
  .meta({ id: "AuditEntry" });
type Entry = z.output<typeof entrySchema>;

const filter = z.string().min(1).max(320).optional();

export const auditQuery = pageQuery
  .extend({
    tenant: idSchema.optional(),
    actor: filter,
    action: filter.describe("Such as key.revoked."),
    target: filter.describe("The id of what was changed."),
    from: timeField.optional(),
    to: timeField.optional().describe("Exclusive."),
  })
  .check(fromBeforeTo);

export function listAudit(call: Call, query: z.output<typeof auditQuery>): Promise<Page<Entry>> {
  return call.store.run((db) =>
    readPage(db.select().from(audit), audit.id, { order: "desc", ...query }, [
      matches(audit.tenant, query.tenant),
      matches(audit.actor, query.actor),
      matches(audit.action, query.action),
      matches(audit.target, query.target),
      query.from && gte(audit.at, query.from),
      query.to && lt(audit.at, query.to),
    ]),
  );
}
