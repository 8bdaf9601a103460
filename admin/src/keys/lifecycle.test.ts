import { expect, test } from "vitest";
import { onBothStores } from "../../../test/harness/admin.ts";

const DAY_MS = 86_400_000;

onBothStores("a key's life", (admin) => {
  const rotate = (id, body?) => admin.ok("POST", `/v1/keys/${id}/rotate`, body);
  const statusOf = async (...request) => (await admin.send(...request)).status;
  const matched = async ({ key }) => (await admin.ok("POST", "/v1/keys/lookup", { key })).matched;
  const secretsOf = (id) =>
    admin.query(`select * from key_secrets where key = '${id}' order by created_at`);
  const between = (from, to) => Date.parse(to) - Date.parse(from);
  async function cappedTenant(keyCaps) {
    const plan = crypto.randomUUID();
    await admin.ok("POST", "/v1/plans", { id: plan, limits: [], keyCaps });
    return { plan, tenant: await admin.tenant({ plan }) };
  }

  test("a rotation keeps the record, and gives the old secret a day", async () => {
    const old = await admin.key(await admin.tenant(), { environment: "test", scopes: ["a"] });
    expect(old).toMatchObject({ rotatedAt: null, previousSecretEndsAt: null });
    const { status, json: next } = await admin.send("POST", `/v1/keys/${old.id}/rotate`);
    expect(status).toBe(201);
    expect(next).toMatchObject({ id: old.id, scopes: ["a"], expiresAt: null });
    expect(next.hint).toBe(`tg_test_${next.key.slice(8, 12)}…${next.key.slice(-4)}`);
    expect(between(next.rotatedAt, next.previousSecretEndsAt)).toBe(DAY_MS);
    expect([await matched(old), await matched(next)]).toEqual(["previous", "current"]);
    await admin.ok("POST", `/v1/keys/${old.id}/revoke`);
    expect(await statusOf("POST", `/v1/keys/${old.id}/rotate`)).toBe(409);
  });

  test("a later rotation can end an earlier secret sooner, and never later", async () => {
    const first = await admin.key(await admin.tenant());
    const second = await rotate(first.id, { graceSeconds: 600 });
    const [before] = await secretsOf(first.id);
    const third = await rotate(first.id, { graceSeconds: 9000 });
    expect((await secretsOf(first.id))[0]).toEqual(before);
    await rotate(first.id, { graceSeconds: 0 });
    for (const secret of [first, second, third]) expect(await matched(secret)).toBe("ended");
  });

  test("racing rotations leave five working secrets, each made at its own time", async () => {
    const { id } = await admin.key(await admin.tenant());
    // As after the database's clock was set back.
    await admin.query(`update key_secrets set created_at = '2999-01-01' where key = '${id}'`);
    const racing = Array.from({ length: 6 }, () => statusOf("POST", `/v1/keys/${id}/rotate`));
    expect((await Promise.all(racing)).sort()).toEqual([201, 201, 201, 201, 409, 409]);
    const secrets = await secretsOf(id);
    expect(new Set(secrets.map((row) => row.created_at)).size).toBe(5);
    expect(secrets.map((row) => row.ends_at === null)).toEqual([false, false, false, false, true]);
  });

  test("a key remembers twenty secrets, its first among them", async () => {
    const first = await admin.key(await admin.tenant());
    for (let n = 0; n < 22; n++) await rotate(first.id, { graceSeconds: 0 });
    expect(await secretsOf(first.id)).toHaveLength(20);
    expect(await matched(first)).toBe("ended");
  });

  test("a rotation also ends an imported slow hash", async () => {
    const { id } = await admin.key(await admin.tenant());
    await admin.query(
      `insert into slow_hashes (key, prefix_hash, prefix_length, hash) values ('${id}', 'p', 1, 'h')`,
    );
    const { previousSecretEndsAt: end } = await rotate(id);
    expect(await admin.query(`select key from slow_hashes where ends_at = '${end}'`)).toEqual([
      { key: id },
    ]);
  });

  test("rotating an expired key needs a new expiry, which does not revive the old secret", async () => {
    const old = await admin.key(await admin.tenant());
    await admin.ok("PATCH", `/v1/keys/${old.id}`, { expiresAt: "2020-01-01" });
    expect(await admin.badFields("POST", `/v1/keys/${old.id}/rotate`)).toEqual(["expiresAt"]);
    expect((await rotate(old.id, { expiresInDays: 1 })).status).toBe("active");
    expect(await matched(old)).toBe("ended");
  });

  test("a plan caps the number of keys, also under a race or by reviving one", async () => {
    const { tenant } = await cappedTenant({ maxKeys: 2 });
    const expired = await admin.key(tenant);
    const path = `/v1/keys/${expired.id}`;
    await admin.ok("PATCH", path, { expiresAt: "2020-01-01", status: "disabled" });
    const racing = Array.from({ length: 4 }, () =>
      statusOf("POST", "/v1/keys", { tenant, name: "k" }),
    );
    expect((await Promise.all(racing)).sort()).toEqual([201, 201, 409, 409]);
    expect(await statusOf("PATCH", path, { expiresAt: null })).toBe(409);
    expect(await statusOf("POST", `${path}/rotate`, { expiresAt: null })).toBe(409);
    await admin.ok("POST", `/v1/tenants/${tenant}/keys/revoke`);
    expect(await statusOf("POST", "/v1/keys", { tenant, name: "k" })).toBe(201);
  });

  test("a plan caps the lifetime and scopes of a new, patched or rotated key", async () => {
    const { tenant } = await cappedTenant({ maxLifetimeDays: 30, scopes: ["orders:*"] });
    const key = await admin.key(tenant, { scopes: ["orders:read"] });
    expect(between(key.createdAt, key.expiresAt)).toBe(30 * DAY_MS);
    const path = `/v1/keys/${key.id}`;
    const both = ["scopes", "expiresAt"];
    const excess = { scopes: ["*"], expiresAt: null };
    expect(await admin.badFields("POST", "/v1/keys", { tenant, name: "k", ...excess })).toEqual(
      both,
    );
    expect(await admin.badFields("PATCH", path, excess)).toEqual(both);
    await admin.query(
      `update keys set created_at = now() - interval '9 days' where id = '${key.id}'`,
    );
    expect(await admin.badFields("PATCH", path, { expiresInDays: 25 })).toEqual(["expiresAt"]);
    expect(await admin.badFields("POST", `${path}/rotate`, { expiresInDays: 31 })).toEqual([
      "expiresAt",
    ]);
    expect(await statusOf("POST", `${path}/rotate`, { expiresInDays: 30 })).toBe(201);
  });

  test("a key from before a cap can be edited, and must fit the cap to be rotated", async () => {
    const { plan, tenant } = await cappedTenant({});
    const { id } = await admin.key(tenant, { scopes: ["a"] });
    const keyCaps = { maxKeys: 0, maxLifetimeDays: 1, scopes: [] };
    await admin.ok("PATCH", `/v1/plans/${plan}`, { keyCaps });
    await admin.ok("PATCH", `/v1/keys/${id}`, { name: "n", scopes: ["a"], expiresAt: null });
    expect(await statusOf("POST", `/v1/keys/${id}/rotate`)).toBe(409);
    await admin.ok("PATCH", `/v1/keys/${id}`, { scopes: [] });
    const next = await rotate(id);
    expect(between(next.rotatedAt, next.expiresAt)).toBe(DAY_MS);
  });

  test.each([3, 1500])(
    "revoking all of %i keys audits each, and spares other tenants",
    async (count) => {
      const tenant = await admin.tenant();
      const spared = await admin.key(await admin.tenant());
      await admin.query(`insert into keys (id, tenant, name, hint, status)
      select '${tenant}' || n, '${tenant}', 'k', 'h', (array['revoked', 'disabled', 'active'])[least(n + 1, 3)]
      from generate_series(0, ${count}) n`);
      const revokeAll = () =>
        admin.ok("POST", `/v1/tenants/${tenant}/keys/revoke`, { reason: "r" });
      expect(await revokeAll()).toEqual({ tenant, revoked: count, propagated: true });
      expect((await revokeAll()).revoked).toBe(0);
      expect((await admin.ok("GET", `/v1/keys/${spared.id}`)).status).toBe("active");
      const entries = `select 1 from audit where tenant = '${tenant}' and action = 'key.revoked'`;
      expect(await admin.query(entries)).toHaveLength(count);
      expect((await admin.ok("GET", `/v1/audit?target=${tenant}1`)).data).toMatchObject([
        { actor: "admin", before: { status: "disabled" }, after: { revokedReason: "r" } },
      ]);
    },
  );

  test("search takes its text literally, and its filters combine", async () => {
    const tenant = await admin.tenant();
    const a = await admin.key(tenant, { name: "100% Uptime", subject: "user-1" });
    const b = await admin.key(tenant, { name: "a_b\\c", subject: "user-12", expiresInDays: 1 });
    await admin.query(`update keys set created_at = '2020-01-01' where tenant = '${tenant}'`);
    await admin.query(`insert into key_activity values ('${a.id}', '2022-01-01', '::1')`);
    await admin.ok("POST", `/v1/keys/${a.id}/disable`);
    for (const [filter, expected] of [
      [{ name: "%" }, [a]],
      [{ name: "uPTIME" }, [a]],
      [{ name: "_" }, [b]],
      [{ name: "\\" }, [b]],
      [{ name: ".*" }, []],
      [{ hint: b.hint.replace("…", "...") }, [b]],
      [{ subject: "user-1" }, [a]],
      [{ q: "USER-1", order: "desc" }, [b, a]],
      [{ q: "user-1", status: "active" }, [b]],
      [{ q: a.id }, [a]],
      [{ q: " " }, [a, b]],
      [{ unusedSince: "2019-01-01" }, []],
      [{ unusedSince: "2021-01-01" }, [b]],
      [{ unusedSince: "2023-01-01" }, [a, b]],
      [{ expiresBefore: "2999-01-01" }, [b]],
    ]) {
      const { data } = await admin.ok(
        "GET",
        `/v1/keys?${new URLSearchParams({ tenant, ...filter })}`,
      );
      expect([filter, data.map(({ id }) => id)]).toEqual([filter, expected.map(({ id }) => id)]);
    }
    expect(await admin.badFields("GET", `/v1/keys?q=${a.key}`)).toEqual(["q"]);
    expect(await statusOf("POST", "/v1/keys/lookup", { key: `${a.key}x` })).toBe(404);
  });
});
