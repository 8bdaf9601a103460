CREATE TABLE "counter_changes" (
	"tenant" text NOT NULL,
	"counter" text NOT NULL,
	"since" timestamp (3) with time zone DEFAULT now() NOT NULL,
	CONSTRAINT "counter_changes_tenant_counter_pk" PRIMARY KEY("tenant","counter")
);
--> statement-breakpoint
CREATE TABLE "key_expiries" (
	"key" text PRIMARY KEY NOT NULL,
	"expires_at" timestamp (3) with time zone NOT NULL,
	"warned" boolean DEFAULT false NOT NULL
);
--> statement-breakpoint
CREATE TABLE "webhook_deliveries" (
	"id" text PRIMARY KEY NOT NULL,
	"webhook" text NOT NULL,
	"type" text NOT NULL,
	"payload" text NOT NULL,
	"status" text DEFAULT 'pending' NOT NULL,
	"failures" integer DEFAULT 0 NOT NULL,
	"attempts" jsonb DEFAULT '[]'::jsonb NOT NULL,
	"next_attempt_at" timestamp (3) with time zone,
	"holder" text,
	"created_at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
CREATE TABLE "webhook_notices" (
	"tenant" text NOT NULL,
	"subject" text NOT NULL,
	"mark" text NOT NULL,
	"expires_at" timestamp (3) with time zone,
	CONSTRAINT "webhook_notices_tenant_subject_pk" PRIMARY KEY("tenant","subject")
);
--> statement-breakpoint
CREATE TABLE "webhooks" (
	"id" text PRIMARY KEY NOT NULL,
	"tenant" text,
	"origin" text NOT NULL,
	"sealed_url" text NOT NULL,
	"sealed_secret" text NOT NULL,
	"sealed_old_secret" text,
	"old_secret_ends_at" timestamp (3) with time zone,
	"events" jsonb NOT NULL,
	"description" text,
	"status" text DEFAULT 'active' NOT NULL,
	"disabled_reason" text,
	"created_at" timestamp (3) with time zone NOT NULL,
	"updated_at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
ALTER TABLE "key_expiries" ADD CONSTRAINT "key_expiries_key_keys_id_fk" FOREIGN KEY ("key") REFERENCES "public"."keys"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "webhook_deliveries" ADD CONSTRAINT "webhook_deliveries_webhook_webhooks_id_fk" FOREIGN KEY ("webhook") REFERENCES "public"."webhooks"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "webhook_notices" ADD CONSTRAINT "webhook_notices_tenant_tenants_id_fk" FOREIGN KEY ("tenant") REFERENCES "public"."tenants"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "webhooks" ADD CONSTRAINT "webhooks_tenant_tenants_id_fk" FOREIGN KEY ("tenant") REFERENCES "public"."tenants"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "counter_changes_since" ON "counter_changes" USING btree ("since");--> statement-breakpoint
CREATE INDEX "key_expiries_due" ON "key_expiries" USING btree ("warned","expires_at");--> statement-breakpoint
CREATE INDEX "webhook_deliveries_log" ON "webhook_deliveries" USING btree ("webhook","id");--> statement-breakpoint
CREATE INDEX "webhook_deliveries_age" ON "webhook_deliveries" USING btree ("created_at");--> statement-breakpoint
CREATE INDEX "webhook_deliveries_due" ON "webhook_deliveries" USING btree ("webhook","next_attempt_at") WHERE status = 'pending';--> statement-breakpoint
CREATE INDEX "webhook_notices_expiry" ON "webhook_notices" USING btree ("expires_at");--> statement-breakpoint
CREATE INDEX "webhooks_tenant" ON "webhooks" USING btree ("tenant","id");--> statement-breakpoint
CREATE FUNCTION thresholds_wanted(owner text) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
DECLARE
  patterns constant text[] := ARRAY['*', 'quota.*', 'quota.threshold', 'credits.*', 'credits.low'];
BEGIN
  RETURN EXISTS (SELECT FROM webhooks WHERE tenant IS NULL AND status = 'active' AND events ?| patterns)
    OR EXISTS (SELECT FROM webhooks WHERE tenant = owner AND status = 'active' AND events ?| patterns);
END $$;
--> statement-breakpoint
-- The update changes nothing but locks the row, which hides it from readers until this commits.
CREATE FUNCTION queue_counter() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF thresholds_wanted(NEW.tenant) THEN
    INSERT INTO counter_changes (tenant, counter) VALUES (NEW.tenant, NEW.id)
    ON CONFLICT (tenant, counter) DO UPDATE SET since = counter_changes.since;
  END IF;
  RETURN NULL;
END $$;
--> statement-breakpoint
CREATE TRIGGER queue_counter AFTER INSERT OR UPDATE OF used ON counters
FOR EACH ROW EXECUTE FUNCTION queue_counter();
--> statement-breakpoint
-- A lowered limit crosses a threshold with nothing spent. The empty name stands for all of a
-- tenant's counters; no gateway writes that row, so none waits for an admin write.
CREATE FUNCTION queue_new_terms() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
  owners text[];
BEGIN
  IF TG_TABLE_NAME = 'plans' THEN
    owners := ARRAY(SELECT id FROM tenants WHERE plan = NEW.id);
  ELSIF TG_TABLE_NAME = 'keys' THEN
    owners := ARRAY[NEW.tenant];
  ELSE
    owners := ARRAY[NEW.id];
  END IF;
  IF EXISTS (SELECT FROM webhooks) THEN
    INSERT INTO counter_changes (tenant, counter)
    SELECT DISTINCT tenant, '' FROM counters WHERE tenant = ANY (owners)
    ON CONFLICT (tenant, counter) DO UPDATE SET since = counter_changes.since;
  END IF;
  RETURN NULL;
END $$;
--> statement-breakpoint
CREATE TRIGGER queue_new_terms AFTER UPDATE OF limits ON plans
FOR EACH ROW WHEN (OLD.limits <> NEW.limits) EXECUTE FUNCTION queue_new_terms();
--> statement-breakpoint
CREATE TRIGGER queue_new_terms AFTER UPDATE OF limits ON keys
FOR EACH ROW WHEN (OLD.limits <> NEW.limits) EXECUTE FUNCTION queue_new_terms();
--> statement-breakpoint
CREATE TRIGGER queue_new_terms AFTER UPDATE OF plan, limits, credits_granted ON tenants
FOR EACH ROW WHEN ((OLD.plan, OLD.limits, OLD.credits_granted) IS DISTINCT FROM (NEW.plan, NEW.limits, NEW.credits_granted))
EXECUTE FUNCTION queue_new_terms();
--> statement-breakpoint
CREATE FUNCTION queue_key_expiry() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF NEW.expires_at IS NULL THEN
    DELETE FROM key_expiries WHERE key = NEW.id;
  -- A key that had expired and still has does not expire a second time.
  ELSIF NEW.expires_at > now() OR OLD.expires_at IS NULL OR OLD.expires_at > now() THEN
    INSERT INTO key_expiries (key, expires_at) VALUES (NEW.id, NEW.expires_at)
    ON CONFLICT (key) DO UPDATE SET expires_at = excluded.expires_at, warned = false;
  END IF;
  RETURN NULL;
END $$;
--> statement-breakpoint
CREATE TRIGGER queue_first_expiry AFTER INSERT ON keys
FOR EACH ROW WHEN (NEW.expires_at > now()) EXECUTE FUNCTION queue_key_expiry();
--> statement-breakpoint
CREATE TRIGGER queue_changed_expiry AFTER UPDATE OF expires_at ON keys
FOR EACH ROW WHEN (OLD.expires_at IS DISTINCT FROM NEW.expires_at) EXECUTE FUNCTION queue_key_expiry();
--> statement-breakpoint
INSERT INTO key_expiries (key, expires_at) SELECT id, expires_at FROM keys WHERE expires_at > now();
