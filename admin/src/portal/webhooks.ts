import { audit } from "@tollgate/shared/store/tables/audit";
import type { Database } from "@tollgate/shared/store/types";
import { and, desc, eq, or, sql } from "drizzle-orm";
import { SYSTEM } from "../access/actor.ts";
import type { Call } from "../api/call.ts";
import type { Endpoint } from "../api/endpoint.ts";
import { ApiError } from "../api/problems.ts";
import { readWebhook } from "../webhooks/webhooks.ts";

/** Whether an operator has left it disabled since it was last active. The audit log knows who. */
async function disabledByOperator(db: Database, id: string): Promise<boolean> {
  const status = sql<string>`${audit.after} ->> 'status'`;
  const byOperator = sql`${audit.actor} !~ '^(member|guest):' and ${audit.actor} <> ${SYSTEM.name}`;
  const [last] = await db
    .select({ status })
    .from(audit)
    .where(
      and(eq(audit.target, id), or(eq(status, "active"), and(eq(status, "disabled"), byOperator))),
    )
    .orderBy(desc(audit.id))
    .limit(1);
  return last?.status === "disabled";
}

/** The same endpoint, undoing any write that would enable a webhook which an operator disabled. */
export function keepingDisabled(original: Endpoint): Endpoint {
  return {
    ...original,
    respond(context, call) {
      const id = context.req.param("id");
      if (id === undefined || original.operation.method === "delete")
        return original.respond(context, call);
      const write: Call["write"] = (work) =>
        call.write(async (change) => {
          const result = await work(change);
          // This write's own entry is not in the log yet.
          const { status } = await readWebhook(change.db, call, id);
          if (status === "active" && (await disabledByOperator(change.db, id))) {
            throw new ApiError(
              "scope_missing",
              "The provider of this API disabled this webhook; ask them to enable it.",
            );
          }
          return result;
        });
      return original.respond(context, { ...call, write });
    },
  };
}
