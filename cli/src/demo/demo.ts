import { existsSync, readFileSync, rmSync } from "node:fs";
import { OperatorError } from "@tollgate/shared/errors";
import { request } from "undici";
import { z } from "zod";
import { writePrivateFile } from "../serve/mode.ts";

const TENANT = "demo";
/** In a key's metadata, to tell the printed key from those that the user gave the same tenant. */
const MARK = "tollgateDemo";
const DEADLINE_MS = 30_000;

const keyPage = z.object({
  data: z.array(
    z.object({ id: z.string(), metadata: z.record(z.string(), z.unknown()).nullish() }),
  ),
  nextCursor: z.string().nullish(),
});

export interface AdminAccess {
  url: string;
  token: string;
  /** Where the token is kept, unless it came from the environment. */
  tokenFile?: string;
}

/** Calls this process's admin API. A status in `tolerated` gives undefined. */
async function call(
  { url, token }: AdminAccess,
  method: "GET" | "POST" | "DELETE",
  path: string,
  body?: object,
  tolerated: number[] = [],
): Promise<unknown> {
  const origin = url.replace("//0.0.0.0:", "//127.0.0.1:").replace("//[::]:", "//[::1]:");
  const response = await request(origin + path, {
    method,
    headers: { authorization: `Bearer ${token}`, "content-type": "application/json" },
    body: body && JSON.stringify(body),
    reset: true,
    signal: AbortSignal.timeout(DEADLINE_MS),
  });
  const text = await response.body.text();
  if (response.statusCode < 300) return text ? JSON.parse(text) : undefined;
  if (tolerated.includes(response.statusCode)) return undefined;
  throw new OperatorError(
    `Cannot manage the demo key, because the admin API answered ${method} ${path} with ${response.statusCode}; try another --data-dir.`,
  );
}

/** Deletes the demo's keys. It goes by the database, so losing the key's file hides none. */
export async function retireDemoKeys(admin: AdminAccess, keyFile: string): Promise<void> {
  const ids: string[] = [];
  let cursor: string | null | undefined;
  do {
    const query = new URLSearchParams({ tenant: TENANT, ...(cursor && { cursor }) });
    const page = keyPage.parse(await call(admin, "GET", `/v1/keys?${query}`));
    ids.push(...page.data.filter(({ metadata }) => metadata?.[MARK]).map(({ id }) => id));
    cursor = page.nextCursor;
  } while (cursor);
  for (const id of ids) await call(admin, "DELETE", `/v1/keys/${id}`);
  rmSync(keyFile, { force: true });
}

/** For a gateway on its own, which has no admin API to delete the key through. */
export function refuseDemoKey(keyFile: string): void {
  if (!existsSync(keyFile)) return;
  throw new OperatorError(
    "This data directory still holds the demo key; run `tollgate admin` on it once to delete that key, or use `tollgate start`.",
  );
}

async function works(gatewayUrl: string, key: string): Promise<boolean> {
  if (!/^\w+$/.test(key)) return false;
  const { statusCode, body } = await request(`${gatewayUrl}/_tollgate/limits`, {
    headers: { "x-api-key": key },
    reset: true,
    signal: AbortSignal.timeout(DEADLINE_MS),
  });
  await body.dump();
  return statusCode === 200;
}

/** The last start's key while it still works, and else a new one in its place. */
export async function demoKey(
  gatewayUrl: string,
  admin: AdminAccess,
  keyFile: string,
): Promise<string> {
  const saved = existsSync(keyFile) ? readFileSync(keyFile, "utf8").trim() : "";
  if (await works(gatewayUrl, saved)) return saved;
  await retireDemoKeys(admin, keyFile);

  if (!(await call(admin, "GET", `/v1/tenants/${TENANT}`, undefined, [404]))) {
    // The seeded plan, unless the user has deleted it.
    const seeded = await call(admin, "GET", "/v1/plans/free", undefined, [404]);
    const limits = [{ name: "rate", type: "bucket", limit: 60, per: "1m" }];
    if (!seeded) await call(admin, "POST", "/v1/plans", { id: "demo", limits }, [409]);
    const tenant = { id: TENANT, name: "Demo", plan: seeded ? "free" : "demo" };
    await call(admin, "POST", "/v1/tenants", tenant);
  }
  const wanted = { tenant: TENANT, name: "Demo", metadata: { [MARK]: "true" } };
  const { key } = z
    .object({ key: z.string() })
    .parse(await call(admin, "POST", "/v1/keys", wanted));
  writePrivateFile(keyFile, key);
  return key;
}

export function demoBanner(gatewayUrl: string, admin: AdminAccess, key: string): string {
  return `
Tollgate is running a demo in front of an echo service. Try it:

  curl -i -H "X-API-Key: ${key}" ${gatewayUrl}/hello

Admin API:    ${admin.url}
Admin token:  ${admin.tokenFile ?? "the value of TOLLGATE_ADMIN_TOKEN"}

To guard your own service, start with --upstream URL or --config FILE. That deletes the demo key.

`;
}
