import { expect, onTestFinished, test } from "vitest";
import { ADMIN_TOKEN, onBothStores, openAdmin } from "../../../test/harness/admin.ts";
import { createDatabase, queryPostgres } from "../../../test/harness/postgres.ts";
import { needs } from "../../../test/harness/programs.ts";

onBothStores("admin tokens", (admin) => {
  const reads = async (token) => (await token.send("GET", "/v1/keys")).status;

  test("a token is shown once, does what its scopes allow, and is audited by name", async () => {
    const ci = await admin.token({ name: "ci", scopes: ["keys:*"] });
    expect(ci.lastUsedAt).toBeNull();
    const body = { tenant: await admin.tenant(), name: "k" };
    expect((await ci.send("POST", "/v1/keys", body)).status).toBe(201);
    expect((await ci.send("GET", "/v1/tenants")).json.code).toBe("scope_missing");
    expect((await admin.ok("GET", `/v1/audit?actor=${ci.id}`)).data).toMatchObject([
      { action: "key.created", actor: `ci (${ci.id})` },
    ]);
    const record = await admin.ok("GET", `/v1/tokens/${ci.id}`);
    expect(record.lastUsedAt).not.toBeNull();
    const tables = ["admin_tokens", "audit"].map((name) => admin.query(`select * from ${name}`));
    expect(JSON.stringify([record, await Promise.all(tables), admin.lines])).not.toContain(
      ci.token,
    );
  });

  test.each([
    ["revoked", ({ id }) => admin.ok("POST", `/v1/tokens/${id}/revoke`)],
    ["deleted", ({ id }) => admin.ok("DELETE", `/v1/tokens/${id}`)],
    [
      "expired",
      ({ id }) =>
        admin.query(`update admin_tokens set expires_at = '2020-01-01' where id = '${id}'`),
    ],
    [
      "of a tenant that was deleted and made again",
      async ({ tenant }) => {
        await admin.ok("DELETE", `/v1/tenants/${tenant}`);
        await admin.tenant({ id: tenant });
      },
    ],
  ])("a token that is %s is refused at once", async (_, end) => {
    const token = await admin.token({ tenant: await admin.tenant() });
    expect(await reads(token)).toBe(200);
    await end(token);
    expect(await reads(token)).toBe(401);
  });

  test.each([[["key:read"]], [["audit:write"]], [["keys"]], [["nothing:*"]], [[]]])(
    "the scopes %j are refused",
    async (scopes) => {
      const [field] = await admin.badFields("POST", "/v1/tokens", { name: "t", scopes });
      expect(field).toMatch(/^scopes/);
    },
  );

  test("no token makes, changes or ends one that can do more or lasts longer", async () => {
    const scopes = ["tokens:*", "keys:read", "keys:write"];
    const weak = await admin.token({ scopes, expiresInDays: 2 });
    const child = await weak.send("POST", "/v1/tokens", { name: "c", scopes: ["keys:read"] });
    expect(child.json.expiresAt).toBe(weak.expiresAt);
    for (const more of [
      { scopes: ["*"] },
      { scopes: ["keys:*"] },
      { expiresAt: null },
      { expiresInDays: 3 },
    ]) {
      const fields = { name: "t", scopes, ...(more.scopes && { expiresInDays: 1 }), ...more };
      const strong = `/v1/tokens/${(await admin.token(fields)).id}`;
      for (const request of [
        ["POST", "/v1/tokens", fields],
        ["PATCH", `/v1/tokens/${weak.id}`, more],
        ["PATCH", `/v1/tokens/${child.json.id}`, more],
        ["PATCH", strong, { scopes: ["keys:read"], expiresInDays: 1 }],
        ["POST", `${strong}/revoke`],
        ["DELETE", strong],
      ]) {
        expect([request, (await weak.send(...request)).status]).toEqual([request, 403]);
      }
    }
    expect((await weak.send("POST", `/v1/tokens/${child.json.id}/revoke`)).status).toBe(200);
  });

  test("a confined token makes only confined tokens, and cannot better its tenant's terms", async () => {
    const tenant = await admin.tenant();
    const own = await admin.token({ tenant });
    const child = await own.send("POST", "/v1/tokens", { name: "c", scopes: ["*"], tenant: null });
    expect(child.json.tenant).toBe(tenant);
    const path = `/v1/tenants/${tenant}`;
    for (const request of [
      ["PATCH", path, { plan: "enterprise" }],
      ["PATCH", path, { limits: [] }],
      ["PATCH", path, { status: "active" }],
      ["POST", `${path}/resume`],
      ["POST", `${path}/credits`, { amount: 1 }],
      ["POST", `${path}/limits/reset`],
      ["PATCH", "/v1/plans/free", { limits: [] }],
      ["DELETE", path],
    ]) {
      expect([request, (await own.send(...request)).status]).toEqual([request, 403]);
    }
    expect((await own.send("PATCH", path, { name: "Ours" })).status).toBe(200);
    const scoped = await own.send("POST", "/v1/keys", { tenant, name: "k", scopes: ["a"] });
    expect(scoped.json.errors).toMatchObject([{ field: "scopes" }]);
  });

  test("a confined token sees nothing of an earlier tenant with the same id", async () => {
    const tenant = await admin.tenant();
    await admin.query(`insert into usage values
      ('${tenant}', now() - interval '2 days', 'hour', '', 'r', 7, 7, 0, '{}', '{}', '{}', 0, 0, 0, 0)`);
    await admin.ok("DELETE", `/v1/tenants/${tenant}`);
    const own = await admin.token({ tenant: await admin.tenant({ id: tenant }) });
    const { data } = (await own.send("GET", "/v1/audit")).json;
    expect(data.map(({ action }) => action)).toEqual(["token.created", "tenant.created"]);
    const onPlan = async (plan) =>
      (await admin.ok("GET", `/v1/usage?plan=${plan}`)).totals.requests;
    expect([await onPlan("free"), await onPlan("pro")]).toEqual([7, 0]);
    expect((await own.send("GET", "/v1/usage")).json.totals.requests).toBe(0);
  });
});

test.runIf(needs("postgres"))(
  "a named token outlives the bootstrap token that made it",
  async () => {
    const database = await createDatabase();
    onTestFinished(() => database.drop());
    const first = await openAdmin({ url: database.url });
    const { token } = await first.token().finally(() => first.stop());
    // The harness waits for every job to run, and none would be due again yet.
    await queryPostgres(database.url, "delete from job_leases");
    const second = await openAdmin({ url: database.url, token: crypto.randomUUID() });
    onTestFinished(() => second.stop());
    const mint = (bearer) =>
      second.send(
        "POST",
        "/v1/tokens",
        { name: "t", scopes: ["*"] },
        { authorization: `Bearer ${bearer}` },
      );
    expect([(await mint(ADMIN_TOKEN)).status, (await mint(token)).status]).toEqual([401, 201]);
  },
);
