import { TOTP, URI } from "otpauth";
import { afterAll, beforeAll, expect, test } from "vitest";
import { onBothStores } from "../harness/admin.ts";
import { browser, dump, newEmail, openSite, PASSWORD, tokenOf } from "./rig.ts";

onBothStores("operators", (admin) => {
  let site;
  let first;
  beforeAll(async () => {
    site = await openSite(admin);
  });
  afterAll(() => site?.close());

  test("of the first-run links of two processes, opened at once, one makes an admin", async () => {
    const people = [browser(site.consoleUrl), browser(admin.url)];
    expect(await people[0].session()).toMatchObject({
      surface: "console",
      user: null,
      firstRun: true,
    });
    const links = [await site.plane.firstRunLink(), await admin.plane.firstRunLink()];
    expect(
      (await people[0].accept(links[0], { email: newEmail(), password: "short" })).status,
    ).toBe(422);

    const answers = await Promise.all(
      people.map((person, n) => person.accept(links[n], { email: newEmail() })),
    );
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 404]);
    first = people[answers.findIndex(({ status }) => status === 200)];
    expect(await first.session()).toMatchObject({ user: { role: "admin" }, permissions: ["*"] });
    expect(await site.plane.isFirstRun()).toBe(false);
    const late = await browser(site.consoleUrl).accept(await site.plane.firstRunLink(), {
      email: newEmail(),
    });
    expect(late.status).toBe(404);
  });

  test("the last admin can be neither demoted nor removed", async () => {
    const path = `/v1/operators/${(await first.session()).user.id}`;
    expect(await first.status("PATCH", path, { role: "viewer" })).toBe(409);
    expect(await site.root.status("DELETE", path)).toBe(409);
  });

  test("a change is audited under the person's name", async () => {
    await first.ok("POST", "/v1/tenants", { id: "audited", plan: "free" });
    const { data } = await first.ok("GET", "/v1/audit?tenant=audited");
    expect(data).toMatchObject([
      { actor: `operator:Pat <${(await first.session()).user.email}>`, address: "127.0.0.1" },
    ]);
  });

  test("demotion and removal hold at once, and void the links that the person made", async () => {
    const person = await site.operator();
    const { link } = await person.ok("POST", "/v1/operator-invitations", {
      email: newEmail(),
      role: "admin",
    });
    await first.ok("PATCH", `/v1/operators/${person.id}`, { role: "viewer" });
    expect(await person.status("GET", "/v1/tenants")).toBe(200);
    expect(await person.status("POST", "/v1/plans", { id: "p", limits: [] })).toBe(403);
    expect(await person.status("PATCH", `/v1/operators/${person.id}`, { role: "admin" })).toBe(403);
    expect((await browser(site.consoleUrl).accept(link)).status).toBe(404);
    await first.ok("DELETE", `/v1/operators/${person.id}`);
    expect(await person.status("GET", "/v1/tenants")).toBe(401);
    expect((await person.signIn(person.email)).status).toBe(401);
  });

  test.each([
    ["revoking", "POST", "/revoke", {}],
    ["deleting", "DELETE", "", undefined],
    ["narrowing", "PATCH", "", { scopes: ["keys:read"] }],
  ])(
    "%s an admin token voids its links and visits, and no other's",
    async (_, method, end, body) => {
      const tenant = await admin.tenant();
      async function useToken() {
        const { id, token } = await admin.token();
        const program = browser(site.consoleUrl, { authorization: `Bearer ${token}` });
        const invitation = { email: newEmail(), role: "admin" };
        const { link } = await program.ok("POST", "/v1/operator-invitations", invitation);
        const guest = browser(site.portalUrl);
        await guest.accept((await program.ok("POST", `/v1/tenants/${tenant}/portal-links`)).link);
        const statuses = async () => [
          await browser(site.consoleUrl).status("POST", "/auth/link/inspect", {
            token: tokenOf(link),
          }),
          await guest.status("GET", "/v1/keys"),
        ];
        return { path: `/v1/tokens/${id}`, statuses };
      }
      const [ended, renamed] = [await useToken(), await useToken()];
      await admin.ok(method, ended.path + end, body);
      await admin.ok("PATCH", renamed.path, { name: "renamed" });
      expect(await ended.statuses()).toEqual([404, 401]);
      expect(await renamed.statuses()).toEqual([200, 200]);
    },
  );

  test("signing out, revoking a session and changing the password end cookies on the server", async () => {
    const person = await site.operator();
    const another = async () => {
      const other = browser(site.consoleUrl);
      await other.signIn(person.email.toUpperCase());
      expect(await other.status("GET", "/v1/plans")).toBe(200);
      return other;
    };
    const leaving = await another();
    const cookie = leaving.cookie();
    await leaving.ok("POST", "/auth/sign-out");
    expect(await leaving.status("GET", "/v1/plans", undefined, { cookie })).toBe(401);

    const revoked = await another();
    const { data } = await person.ok("GET", "/auth/sessions");
    expect(data).toMatchObject([{ current: false, address: "127.0.0.1" }, { current: true }]);
    await first.ok("POST", "/auth/sessions/revoke", { id: data[0].id });
    expect(await revoked.status("GET", "/v1/plans")).toBe(200);
    await person.ok("POST", "/auth/sessions/revoke", { id: data[0].id });
    expect(await revoked.status("GET", "/v1/plans")).toBe(401);

    const stale = await another();
    const change = (currentPassword) =>
      person.call("POST", "/auth/password", { currentPassword, password: "another long password" });
    expect((await change("wrong")).json.errors).toMatchObject([{ field: "currentPassword" }]);
    expect((await change(PASSWORD)).status).toBe(200);
    expect(await stale.status("GET", "/v1/plans")).toBe(401);
    expect(await person.status("GET", "/v1/plans")).toBe(200);
  });

  test("with a second factor, a code or a recovery code signs in, once; a reset lets the locked-out in", async () => {
    const person = await site.operator();
    const { uri, secret, recoveryCodes } = await person.ok("POST", "/auth/two-factor/start", {
      password: PASSWORD,
    });
    const code = URI.parse(uri).generate();
    const wrong = new TOTP().generate();
    expect(await person.status("POST", "/auth/two-factor/confirm", { code: wrong })).toBe(422);
    await person.ok("POST", "/auth/two-factor/confirm", { code });

    async function signInWith(proof) {
      const other = browser(site.consoleUrl);
      expect((await other.signIn(person.email)).json).toEqual({ next: "code" });
      expect(await other.status("GET", "/v1/plans")).toBe(401);
      await other.call("POST", "/auth/sign-in/code", proof);
      return other.status("GET", "/v1/plans");
    }
    expect(await signInWith({ code: wrong })).toBe(401);
    for (const proof of [{ code }, { recoveryCode: recoveryCodes[0] }]) {
      expect([await signInWith(proof), await signInWith(proof)]).toEqual([200, 401]);
    }

    const cookie = person.cookie();
    const [{ token }] = await admin.query(
      `select token from operator_sessions where user_id = '${person.id}'`,
    );
    expect(
      await person.status("GET", "/v1/plans", undefined, {
        cookie: cookie.replace(/=.*/, `=${token}`),
      }),
    ).toBe(401);

    const kept = await site.root.ok("POST", `/v1/operators/${person.id}/reset`);
    const stored = (await dump(admin)) + admin.lines.join("");
    const rawSecret = Buffer.from(URI.parse(uri).secret.bytes).toString();
    for (const text of [PASSWORD, secret, rawSecret, recoveryCodes[1], tokenOf(kept.link)]) {
      expect(stored).not.toContain(text);
    }
    expect(await person.status("GET", "/v1/plans")).toBe(401);
    expect((await person.accept(kept.link)).json).toMatchObject({ next: "signIn" });
    expect((await person.signIn(person.email)).json).toEqual({ next: "code" });

    const { link } = await site.root.ok("POST", `/v1/operators/${person.id}/reset`, {
      twoFactor: true,
    });
    await person.accept(link, { password: "a new long password" });
    expect((await person.accept(link)).status).toBe(404);
    expect((await person.signIn(person.email)).status).toBe(401);
    expect((await person.signIn(person.email, "a new long password")).json).toEqual({
      next: "done",
    });
  });
});
