import type { Counter } from "@tollgate/shared/limits/types";
import { rowsOf } from "@tollgate/shared/store/results";
import type { Store } from "@tollgate/shared/store/types";
import { type SQL, sql } from "drizzle-orm";
import { NO_COUNTS, type UsageRow } from "./buffer.ts";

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

/** Between the values of a column. No id, address or JSON text holds one. */
const SEPARATOR = "\n";

/**
 * Objects as a table, sent as one text for each field. Postgres reads that ten times faster than the
 * same in JSON.
 */
function table<T>(items: T[], types: Record<keyof T & string, string>): SQL {
  const fields = Object.keys(types) as (keyof T & string)[];
  const columns = fields.map((field) => {
    const type = types[field];
    const values = items.map((item) => (type === "jsonb" ? toJson(item[field]) : item[field]));
    // Joining leaves a null empty. The last separator keeps a lone empty value from vanishing.
    const text = items.length === 0 ? null : values.join(SEPARATOR) + SEPARATOR;
    const split = sql`string_to_array(${text}, ${SEPARATOR}, ${type === "text" ? null : ""})`;
    return sql`trim_array(${split}, 1)::${sql.raw(type)}[]`;
  });
  const names = fields.map((field) => sql.identifier(field));
  return sql`unnest(${sql.join(columns, sql`, `)}) as given (${sql.join(names, sql`, `)})`;
}

const toJson = (counts: unknown): string => (counts === NO_COUNTS ? "{}" : JSON.stringify(counts));

const ROW_TYPES = {
  tenant: "text",
  key: "text",
  route: "text",
  start: "bigint",
  requests: "bigint",
  cost: "bigint",
  refused: "bigint",
  refusals: "jsonb",
  statuses: "jsonb",
  shadowed: "jsonb",
  bytesIn: "bigint",
  bytesOut: "bigint",
  latencyMsSum: "float8",
  latencyMsMax: "float8",
  lastUsedAt: "bigint",
  lastAddress: "text",
};
const COUNTER_TYPES = { tenant: "text", id: "text", used: "bigint", expiresAt: "bigint" };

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
      select * from ${table(batch.rows, ROW_TYPES)} where exists (select from unseen)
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
    ), totals as (
      insert into counters (tenant, id, used, expires_at)
      select tenant, id, used, to_timestamp("expiresAt" / 1000.0)
      from ${table(batch.counters, COUNTER_TYPES)}
      where exists (select from unseen) order by tenant, id
      on conflict (tenant, id) do update set used = counters.used + excluded.used
      returning tenant, id, used, (extract(epoch from expires_at) * 1000)::bigint as "expiresAt"
    )
    select coalesce(json_agg(totals), '[]')::text as totals from totals`;
  // As one text, since the driver and Drizzle spend more on a row than JSON.parse does.
  const [result] = rowsOf<{ totals: string }>(await store.run((db) => db.execute(statement)));
  return JSON.parse(result?.totals ?? "[]");
}
