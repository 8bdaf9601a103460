import { hashKey, keyShape } from "@tollgate/shared/keys/format";
import { expect, test } from "vitest";
import { onBothStores } from "../../../test/harness/admin.ts";

onBothStores("keys", (admin) => {
  const revisionOf = async (tenant) =>
    Number(
      (await admin.query(`select * from tenant_revisions where tenant = '${tenant}'`))[0].revision,
    );

  test("a secret is shown once, and only its hash is stored, audited or logged", async () => {
    const { key, propagated, ...record } = await admin.key(await admin.tenant());
    expect(keyShape(key, "tg")).toBe("ours");
    expect(propagated).toBe(true);
    expect(record).toMatchObject({ environment: "live", scopes: [], expiresAt: null });
    expect(await admin.ok("GET", `/v1/keys/${record.id}`)).toEqual(record);
    const pasted = await admin.send("POST", `/v1/keys/${key}/revoke`);
    expect(pasted.status).toBe(404);
    const tables = ["keys", "key_secrets", "audit"].map((t) => admin.query(`select * from ${t}`));
    const everything = JSON.stringify([await Promise.all(tables), admin.lines, pasted.text]);
    expect(everything).toContain(hashKey(key));
    expect(everything).not.toContain(key);
  });

  test("pages give each key once, in the order of creation or its reverse", async () => {
    const tenant = await admin.tenant();
    const made = [];
    for (let i = 0; i < 6; i++) made.push((await admin.key(tenant)).id);
    for (const order of ["asc", "desc"]) {
      const pages = [];
      for (let cursor = ""; cursor !== null; ) {
        const path = `/v1/keys?tenant=${tenant}&limit=3&order=${order}&cursor=${cursor}`;
        const page = await admin.ok("GET", path);
        pages.push(page.data.map(({ id }) => id));
        cursor = page.nextCursor;
      }
      expect(pages).toHaveLength(2);
      expect(pages.flat()).toEqual(order === "asc" ? made : made.toReversed());
    }
  });

  test("a revoke is final, and a repeat changes nothing but the tenant's revision", async () => {
    const tenant = await admin.tenant();
    const { id } = await admin.key(tenant);
    const first = await admin.ok("POST", `/v1/keys/${id}/revoke`, { reason: "leaked" });
    expect(first).toMatchObject({ status: "revoked", revokedReason: "leaked" });
    const before = await revisionOf(tenant);
    expect(await admin.ok("POST", `/v1/keys/${id}/revoke`)).toEqual(first);
    expect(await revisionOf(tenant)).toBeGreaterThan(before);
    expect((await admin.send("PATCH", `/v1/keys/${id}`, { status: "active" })).status).toBe(409);
    expect((await admin.ok("GET", `/v1/audit?target=${id}`)).data).toMatchObject([
      { action: "key.revoked", tenant, before: { status: "active" }, after: { status: "revoked" } },
      { action: "key.created", actor: "admin", address: "127.0.0.1", before: null },
    ]);
  });

  test("a patch replaces the given fields and keeps the rest", async () => {
    const tenant = await admin.tenant();
    const fields = { scopes: ["a", "a"], subject: "zoë", allowedIps: ["2001:db8::/32"] };
    const key = await admin.key(tenant, { ...fields, expiresInDays: 2 });
    const patch = (body) => admin.ok("PATCH", `/v1/keys/${key.id}`, body);
    expect(Date.parse(key.expiresAt) - Date.parse(key.createdAt)).toBe(2 * 86_400_000);
    expect(await patch({ subject: null })).toMatchObject({
      ...fields,
      scopes: ["a"],
      subject: null,
      expiresAt: key.expiresAt,
    });
    expect((await patch({ expiresAt: "1970-01-01" })).status).toBe("expired");
    const listed = (status) => admin.ok("GET", `/v1/keys?tenant=${tenant}&status=${status}`);
    expect((await listed("expired")).data).toHaveLength(1);
    expect((await listed("active")).data).toHaveLength(0);
    expect((await patch({ expiresAt: null })).status).toBe("active");
    const last = "9999-12-31T23:59:59.000Z";
    expect((await patch({ expiresAt: last })).expiresAt).toBe(last);
  });

  test("a key shows its last use", async () => {
    const { id } = await admin.key(await admin.tenant());
    await admin.query(`insert into key_activity values ('${id}', '2026-01-02T03:04:05Z', '::1')`);
    expect(await admin.ok("GET", `/v1/keys/${id}`)).toMatchObject({
      lastUsedAt: "2026-01-02T03:04:05.000Z",
      lastAddress: "::1",
    });
  });

  test.each([
    ["tenant", { tenant: "nobody" }],
    ["expiresAt", { expiresAt: "2001-01-01T00:00:00Z" }],
    ["expiresAt", { expiresAt: "2999-02-30T00:00:00Z" }],
    ["expiresAt", { expiresAt: "9999-12-31T23:59:59-10:00" }],
    ["expiresInDays", { expiresAt: "2999-01-01", expiresInDays: 1 }],
    ["allowedIps.1", { allowedIps: ["10.0.0.0/8", "10.0.0.0/33"] }],
    ["scopes", { scopes: Array.from({ length: 200 }, (_, i) => `scope:${i}`) }],
    ["metadata", { metadata: { note: "é".repeat(600) } }],
    ["subject", { subject: "a\r\nb" }],
    ["scope", { scope: ["a"] }],
  ])("a new key with a bad %s is refused by that name", async (field, fields) => {
    const body = { tenant: await admin.tenant(), name: "k", ...fields };
    expect(await admin.badFields("POST", "/v1/keys", body)).toEqual([field]);
  });

  test("deleting a key or its tenant removes the secret and raises the revision", async () => {
    for (const kind of ["keys", "tenants"]) {
      const tenant = await admin.tenant();
      const key = await admin.key(tenant);
      const id = kind === "keys" ? key.id : tenant;
      const before = await revisionOf(tenant);
      const answer = await admin.ok("DELETE", `/v1/${kind}/${id}`);
      expect(answer).toEqual({ id, deleted: true, propagated: true });
      expect(await admin.query(`select 1 from key_secrets where key = '${key.id}'`)).toEqual([]);
      expect(await revisionOf(tenant)).toBeGreaterThan(before);
      expect((await admin.send("DELETE", `/v1/${kind}/${id}`)).status).toBe(404);
    }
  });
});
