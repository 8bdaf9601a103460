-- A flush may update every row of a page at once. With room for a second version of each, the new
-- ones stay on their page and no index is written. Pages that exist already are left as they are.
ALTER TABLE usage SET (fillfactor = 45);
--> statement-breakpoint
ALTER TABLE key_activity SET (fillfactor = 45);
--> statement-breakpoint
ALTER TABLE counters SET (fillfactor = 45);
--> statement-breakpoint
-- `hour` is counted from 1970. Null counts mean none, but null statuses mean that all were 2xx.
CREATE TYPE usage_change AS (
  tenant text, key text, route text, hour bigint,
  requests bigint, cost bigint, refused bigint, refusals jsonb, statuses jsonb, shadowed jsonb,
  bytes_in bigint, bytes_out bigint, latency_us_sum float8, latency_us_max float8,
  last_used_ms float8, last_address text
);
--> statement-breakpoint
-- `expires_at` is in Unix milliseconds.
CREATE TYPE counter_change AS (tenant text, id text, used bigint, expires_at bigint);
--> statement-breakpoint
-- Adds two objects of counts, name by name.
CREATE FUNCTION add_counts(held jsonb, fresh jsonb) RETURNS jsonb LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
  RETURN held || (
    SELECT coalesce(jsonb_object_agg(key, value::bigint + coalesce((held -> key)::bigint, 0)), '{}')
    FROM jsonb_each(fresh)
  );
END $$;
--> statement-breakpoint
-- Adds a gateway's batch unless it is here already, and gives the new totals of its counters as JSON.
-- `traffic` has a usage_change on each line, and `spent` a counter_change. Gateways of every release
-- take the tables in this order, and rows in key order, so they cannot deadlock. It is a function
-- because Postgres keeps a function's plans, even behind PgBouncer, and planning costs more than a
-- small batch does.
CREATE FUNCTION add_usage(writer text, number bigint, traffic text, spent text) RETURNS text
LANGUAGE plpgsql SET plan_cache_mode = force_generic_plan AS $$
DECLARE
  changes constant usage_change[] := string_to_array(traffic, E'\n');
  amounts constant counter_change[] := string_to_array(spent, E'\n');
  totals text;
BEGIN
  INSERT INTO usage_writers (id, batch, written_at) VALUES (writer, number, now())
  ON CONFLICT (id) DO UPDATE SET batch = excluded.batch, written_at = excluded.written_at
    WHERE usage_writers.batch < excluded.batch;
  IF NOT FOUND THEN RETURN '[]'; END IF;

  WITH moved AS (
    INSERT INTO counters (tenant, id, used, expires_at)
    SELECT tenant, id, used, to_timestamp(expires_at / 1000::float8)
    FROM unnest(amounts) ORDER BY tenant, id
    ON CONFLICT (tenant, id) DO UPDATE SET used = counters.used + excluded.used
    RETURNING tenant, id, used, (date_part('epoch', expires_at) * 1000)::bigint AS "expiresAt"
  )
  SELECT coalesce(json_agg(moved), '[]') INTO totals FROM moved;

  INSERT INTO key_activity (key, last_used_at, last_address)
  SELECT DISTINCT ON (key) key, to_timestamp(hour * 3600 + last_used_ms / 1000), last_address
  FROM unnest(changes) WHERE key <> '' AND requests > 0 ORDER BY key, hour DESC, last_used_ms DESC
  ON CONFLICT (key) DO UPDATE
    SET last_used_at = excluded.last_used_at, last_address = excluded.last_address
    WHERE key_activity.last_used_at < excluded.last_used_at;

  INSERT INTO usage (
    tenant, start, span, key, route, requests, cost, refused, refusals, statuses, shadowed,
    bytes_in, bytes_out, latency_ms_sum, latency_ms_max
  )
  SELECT tenant, to_timestamp(hour * 3600), 'hour', key, route, requests, cost, refused,
    coalesce(refusals, '{}'), coalesce(statuses, jsonb_build_object('2xx', requests)),
    coalesce(shadowed, '{}'), bytes_in, bytes_out, latency_us_sum / 1000, latency_us_max / 1000
  FROM unnest(changes) ORDER BY tenant, hour, key, route
  ON CONFLICT (tenant, start, span, key, route) DO UPDATE SET
    requests = usage.requests + excluded.requests,
    cost = usage.cost + excluded.cost,
    refused = usage.refused + excluded.refused,
    refusals = CASE WHEN excluded.refusals = '{}' THEN usage.refusals
      ELSE add_counts(usage.refusals, excluded.refusals) END,
    statuses = CASE WHEN (excluded.statuses -> '2xx')::bigint = excluded.requests
      THEN usage.statuses || jsonb_build_object(
        '2xx', coalesce((usage.statuses -> '2xx')::bigint, 0) + excluded.requests
      )
      ELSE add_counts(usage.statuses, excluded.statuses) END,
    shadowed = CASE WHEN excluded.shadowed = '{}' THEN usage.shadowed
      ELSE add_counts(usage.shadowed, excluded.shadowed) END,
    bytes_in = usage.bytes_in + excluded.bytes_in,
    bytes_out = usage.bytes_out + excluded.bytes_out,
    latency_ms_sum = usage.latency_ms_sum + excluded.latency_ms_sum,
    latency_ms_max = greatest(usage.latency_ms_max, excluded.latency_ms_max);

  RETURN totals;
END $$;
