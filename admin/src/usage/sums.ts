import { type SQL, sql } from "drizzle-orm";

/** The columns of `usage` that hold figures, in the order in which `summed` gives them. */
export const FIGURES = sql`requests, cost, refused, bytes_in, bytes_out,
  latency_ms_sum, latency_ms_max, refusals, statuses, shadowed`;

/**
 * The end of a `with` list that has defined `picked`, with `start`, `tenant`, `key`, `route` and
 * the figures. It defines `summed`, which has the same columns and one row for each such group.
 */
export const SUMMED: SQL = sql`
  sums as (
    select start, tenant, key, route, sum(requests) as requests, sum(cost) as cost,
      sum(refused) as refused, sum(bytes_in) as bytes_in, sum(bytes_out) as bytes_out,
      sum(latency_ms_sum) as latency_ms_sum, max(latency_ms_max) as latency_ms_max
    from picked group by start, tenant, key, route
  ),
  counts as (
    select start, tenant, key, route, map, name, sum(amount::bigint) as amount
    from picked, lateral (
      select 'refusals', * from jsonb_each_text(refusals)
      union all select 'statuses', * from jsonb_each_text(statuses)
      union all select 'shadowed', * from jsonb_each_text(shadowed)
    ) as entry (map, name, amount)
    group by start, tenant, key, route, map, name
  ),
  maps as (
    select start, tenant, key, route,
      jsonb_object_agg(name, amount) filter (where map = 'refusals') as refusals,
      jsonb_object_agg(name, amount) filter (where map = 'statuses') as statuses,
      jsonb_object_agg(name, amount) filter (where map = 'shadowed') as shadowed
    from counts group by start, tenant, key, route
  ),
  summed as (
    select sums.*, coalesce(refusals, '{}') as refusals, coalesce(statuses, '{}') as statuses,
      coalesce(shadowed, '{}') as shadowed
    -- A full join cannot be planned as a nested loop, which a poor row estimate would choose.
    from sums full join maps using (start, tenant, key, route)
  )`;
