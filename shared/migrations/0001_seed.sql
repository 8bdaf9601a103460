INSERT INTO "revision" ("id", "value", "settings") VALUES (1, 1, 1);
--> statement-breakpoint
INSERT INTO "plans" ("id", "name", "limits") VALUES
  ('free', 'Free', '[{"name":"rate","type":"bucket","limit":60,"per":"1m"}]'),
  ('pro', 'Pro', '[{"name":"rate","type":"bucket","limit":1000,"per":"1m"}]'),
  ('enterprise', 'Enterprise', '[{"name":"rate","type":"bucket","limit":10000,"per":"1m"}]');
