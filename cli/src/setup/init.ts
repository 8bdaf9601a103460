import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { httpUrl } from "@tollgate/shared/config/fields";
import { configJsonSchema } from "@tollgate/shared/config/json-schema";
import { describeError, OperatorError } from "@tollgate/shared/errors";

const SCHEMA_FILE = "tollgate.schema.json";

export const schemaText = (): string => `${JSON.stringify(configJsonSchema(), null, 2)}\n`;

const starter = (upstream: string): string => `# yaml-language-server: $schema=${SCHEMA_FILE}
# Routes live here, and are reloaded when this file changes. Plans, tenants and keys live in the
# database: see \`tollgate keys --help\`. Secrets come from the environment.

listen:
  gateway: 127.0.0.1:8080 # 0.0.0.0:8080 takes requests from other machines
  admin: 127.0.0.1:8081 # the admin API and the console; keep it private
  metrics: 127.0.0.1:9464 # /metrics, /healthz and /readyz
  # portal: 0.0.0.0:8082 # lets tenants manage their own keys

# Your load balancers. Only they may say who the client is.
# trustedProxies: [10.0.0.0/8]

upstreams:
  app:
    url: ${JSON.stringify(upstream)} # or a list, taken in turn
    timeout: 30s
    # healthCheck: { path: /healthz }

# The longest matching path wins. A route needs a key unless it says otherwise.
routes:
  - name: api
    path: /
    upstream: app
    # cors: { origins: [https://app.example.com] }

  # - name: status
  #   path: /status
  #   upstream: app
  #   auth: none
  #   limits: [{ name: rate, type: bucket, limit: 60, per: 1m }]

  # - name: reports
  #   path: /reports
  #   methods: [POST]
  #   upstream: app
  #   scopes: [reports:write]
  #   cost: 5
`;

export function init(file: string, upstream: string): void {
  const [problem] = httpUrl.safeParse(upstream).error?.issues ?? [];
  if (problem) throw new OperatorError(`--upstream ${problem.message}.`);
  try {
    writeFileSync(file, starter(upstream), { flag: "wx" });
    writeFileSync(join(dirname(file), SCHEMA_FILE), schemaText());
  } catch (error) {
    throw new OperatorError(
      (error as NodeJS.ErrnoException).code === "EEXIST"
        ? `${file} exists already; name another file, or remove it first.`
        : `Cannot write ${file}: ${describeError(error)}.`,
    );
  }
  console.log(
    `Wrote ${file}, and ${SCHEMA_FILE} for your editor. Next:\n\n  tollgate start --config ${file}`,
  );
}
