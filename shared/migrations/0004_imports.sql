CREATE TABLE "import_rows" (
	"import_id" text NOT NULL,
	"position" integer NOT NULL,
	"place" text NOT NULL,
	"fingerprint" text NOT NULL,
	"tenant" text NOT NULL,
	"tenant_name" text,
	"name" text NOT NULL,
	"hint" text NOT NULL,
	"subject" text,
	"scopes" jsonb NOT NULL,
	"environment" text NOT NULL,
	"status" text NOT NULL,
	"allowed_ips" jsonb NOT NULL,
	"metadata" jsonb NOT NULL,
	"expires_at" timestamp (3) with time zone,
	"slow_hash" text,
	"prefix_hash" text,
	"prefix_length" integer,
	CONSTRAINT "import_rows_import_id_position_pk" PRIMARY KEY("import_id","position")
);
--> statement-breakpoint
CREATE TABLE "imported_secrets" (
	"fingerprint" text PRIMARY KEY NOT NULL,
	"tenant" text NOT NULL
);
--> statement-breakpoint
CREATE TABLE "imports" (
	"id" text PRIMARY KEY NOT NULL,
	"plan" text NOT NULL,
	"source" text,
	"result" jsonb,
	"created_at" timestamp (3) with time zone DEFAULT now() NOT NULL
);
