CREATE TABLE "slow_hashes" (
	"key" text PRIMARY KEY NOT NULL,
	"prefix_hash" text NOT NULL,
	"prefix_length" integer NOT NULL,
	"hash" text NOT NULL,
	"ends_at" timestamp (3) with time zone
);
--> statement-breakpoint
ALTER TABLE "revision" ADD COLUMN "install" text DEFAULT left(gen_random_uuid()::text, 8) NOT NULL;--> statement-breakpoint
ALTER TABLE "slow_hashes" ADD CONSTRAINT "slow_hashes_key_keys_id_fk" FOREIGN KEY ("key") REFERENCES "public"."keys"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "slow_hashes_prefix" ON "slow_hashes" USING btree ("prefix_hash");