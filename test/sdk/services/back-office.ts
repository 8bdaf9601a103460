// Only compiled. Each expected error fails the build if the types stop catching it.
import { createAdminClient, type Key } from "@tollgate/sdk/admin";

const admin = createAdminClient({ url: "http://127.0.0.1:8081", token: "unused" });

export const secret: string = (await admin.createKey({ tenant: "acme", name: "ci" })).key;
export const keys: Key[] = [];
for await (const key of admin.listKeys.all({ status: "active" })) keys.push(key);
await admin.createPlan({ id: "p", limits: [{ name: "r", type: "bucket", limit: 1, per: "1m" }] });

// @ts-expect-error A key needs a tenant.
await admin.createKey({ name: "ci" });
// @ts-expect-error No such status.
await admin.listKeys({ status: "lost" });
// @ts-expect-error Only a new key shows its secret.
(await admin.getKey("id")).key;
