-- Gateways write thousands of counters in one statement, so the webhooks are looked at once for all.
-- The update changes nothing but locks the row, which hides it from readers until this commits.
CREATE FUNCTION queue_counters() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
  patterns constant text[] := ARRAY['*', 'quota.*', 'quota.threshold', 'credits.*', 'credits.low'];
  everyone constant boolean :=
    EXISTS (SELECT FROM webhooks WHERE tenant IS NULL AND status = 'active' AND events ?| patterns);
BEGIN
  INSERT INTO counter_changes (tenant, counter)
  SELECT tenant, id FROM moved
  WHERE everyone OR EXISTS (
    SELECT FROM webhooks WHERE webhooks.tenant = moved.tenant AND status = 'active' AND events ?| patterns
  )
  ORDER BY tenant, id
  ON CONFLICT (tenant, counter) DO UPDATE SET since = counter_changes.since;
  RETURN NULL;
END $$;
--> statement-breakpoint
DROP TRIGGER queue_counter ON counters;
--> statement-breakpoint
DROP FUNCTION queue_counter(), thresholds_wanted(text);
--> statement-breakpoint
CREATE TRIGGER queue_new_counters AFTER INSERT ON counters
REFERENCING NEW TABLE AS moved FOR EACH STATEMENT EXECUTE FUNCTION queue_counters();
--> statement-breakpoint
CREATE TRIGGER queue_moved_counters AFTER UPDATE ON counters
REFERENCING NEW TABLE AS moved FOR EACH STATEMENT EXECUTE FUNCTION queue_counters();
