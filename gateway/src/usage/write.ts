import type { Counter } from "@tollgate/shared/limits/types";
import { rowsOf } from "@tollgate/shared/store/results";
import type { Store } from "@tollgate/shared/store/types";
import { type SQL, sql } from "drizzle-orm";
import type { UsageRow } from "./buffer.ts";

export interface Batch {
  /** One for each gateway process. */
  writer: string;
  /** Rises by one with each of the writer's batches. */
  number: number;
  rows: UsageRow[];
  /** Amounts to add. */
  counters: Counter[];
}

const added = (column: string): SQL => sql.raw(`${column} = usage.${column} + excluded.${column}`);

/** Adds two objects of counts, name by name. */
const merged = (column: string): SQL =>
  sql.raw(`${column} = case when excluded.${column} = '{}' then usage.${column} else
    usage.${column} || (
      select jsonb_object_agg(name, n::bigint + coalesce((usage.${column} ->> name)::bigint, 0))
      from jsonb_each_text(excluded.${column}) as fresh (name, n)
    ) end`);

const SUMS = sql.join(
  [
    ...["requests", "cost", "refused", "bytes_in", "bytes_out", "latency_ms_sum"].map(added),
    ...["refusals", "statuses", "shadowed"].map(merged),
  ],
  sql`, `,
);

/**
 * Adds a batch in one statement, unless Postgres has it already, and gives the new totals of its
 * counters. Rows are taken in key order, so that gateways writing the same ones cannot deadlock.
 */
export async function writeBatch(store: Store, batch: Batch): Promise<Counter[]> {
  const statement = sql`
    with unseen as (
      insert into usage_writers (id, batch, written_at)
      values (${batch.writer}, ${batch.number}, now())
      on conflict (id) do update set batch = excluded.batch, written_at = excluded.written_at
        where usage_writers.batch < excluded.batch
      returning 1
    ), traffic as (
      select * from json_to_recordset(${JSON.stringify(batch.rows)}::text::json) as row (
        tenant text, key text, route text, start bigint, requests bigint, cost bigint,
        refused bigint, refusals jsonb, statuses jsonb, shadowed jsonb, "bytesIn" bigint,
        "bytesOut" bigint, "latencyMsSum" float8, "latencyMsMax" float8, "lastUsedAt" bigint,
        "lastAddress" text
      ) where exists (select from unseen)
    ), hours as (
      insert into usage (
        tenant, start, span, key, route, requests, cost, refused, refusals, statuses, shadowed,
        bytes_in, bytes_out, latency_ms_sum, latency_ms_max
      )
      select tenant, to_timestamp(start / 1000), 'hour', key, route, requests, cost, refused,
        refusals, statuses, shadowed, "bytesIn", "bytesOut", "latencyMsSum", "latencyMsMax"
      from traffic order by tenant, start, key, route
      on conflict (tenant, start, span, key, route) do update
        set ${SUMS}, latency_ms_max = greatest(usage.latency_ms_max, excluded.latency_ms_max)
    ), activity as (
      insert into key_activity (key, last_used_at, last_address)
      select distinct on (key) key, to_timestamp("lastUsedAt" / 1000.0), "lastAddress"
      from traffic where key <> '' and requests > 0 order by key, "lastUsedAt" desc
      on conflict (key) do update
        set last_used_at = excluded.last_used_at, last_address = excluded.last_address
        where key_activity.last_used_at < excluded.last_used_at
    )
    insert into counters (tenant, id, used, expires_at)
    select tenant, id, used, to_timestamp("expiresAt" / 1000.0)
    from json_to_recordset(${JSON.stringify(batch.counters)}::text::json)
      as spent (tenant text, id text, used bigint, "expiresAt" bigint)
    where exists (select from unseen) order by tenant, id
    on conflict (tenant, id) do update set used = counters.used + excluded.used
    returning tenant, id, used::float8 as used,
      (extract(epoch from expires_at) * 1000)::float8 as "expiresAt"`;
  return rowsOf<Counter>(await store.run((db) => db.execute(statement)));
}
