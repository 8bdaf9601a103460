import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { openAdmin } from "../harness/admin.ts";
import { send } from "../harness/client.ts";
import { scratchDir } from "../harness/scratch.ts";
import { startMailServer } from "./mail-server.ts";
import { browser, newEmail, openSite, PASSWORD } from "./rig.ts";

let admin;
beforeAll(async () => {
  admin = await openAdmin();
});
afterAll(() => admin?.stop());

async function open(settings = {}, options = {}) {
  await admin.query("delete from account_attempts");
  const site = await openSite(admin, settings, options);
  onTestFinished(site.close);
  return site;
}

test("a cookie changes nothing without the header, or from another origin", async () => {
  const site = await open();
  const person = await site.operator();
  const forgeries = [
    { "x-tollgate-csrf": "" },
    { origin: site.portalUrl },
    { origin: "null" },
    { "sec-fetch-site": "same-site" },
  ];
  for (const headers of forgeries) {
    for (const path of ["/v1/plans", "/auth/sign-out", "/auth/sign-in"]) {
      expect((await person.call("POST", path, { id: "p", limits: [] }, headers)).json.code).toBe(
        "csrf_failed",
      );
    }
  }
  expect(
    await person.status("POST", "/v1/plans", { id: "p", limits: [] }, { origin: site.consoleUrl }),
  ).toBe(201);
});

test("links come from the config, never from Host, and cookies are Secure under https", async () => {
  const site = await open({ accounts: { consoleUrl: "https://console.example.com" } });
  const headers = { host: "elsewhere.example", "x-forwarded-host": "elsewhere.example" };
  const invite = (path, more) =>
    site.root.ok("POST", path, { email: newEmail(), ...more }, headers);
  const { link } = await invite("/v1/operator-invitations", { role: "viewer" });
  expect(link).toMatch(/^https:\/\/console\.example\.com\/link#[\w-]{43}$/);
  expect(
    (await invite("/v1/invitations", { role: "owner", tenant: await admin.tenant() })).link,
  ).toContain(`${site.portalUrl}/link#`);
  const [cookie] = (await browser(site.consoleUrl).accept(link)).headers["set-cookie"];
  expect(cookie).toMatch(/^__Host-tollgate-console\./);
  expect(cookie.split("; ")).toEqual(
    expect.arrayContaining(["HttpOnly", "Secure", "SameSite=Lax", "Path=/"]),
  );
});

test("none of better-auth's own routes is open", async () => {
  const stranger = browser((await open()).portalUrl);
  for (const path of ["sign-up/email", "sign-in/email", "update-user", "request-password-reset"]) {
    expect(
      await stranger.status("POST", `/auth/${path}`, {
        email: newEmail(),
        password: PASSWORD,
        name: "n",
      }),
    ).toBe(404);
  }
});

test("a token narrower than * cannot make an operator", async () => {
  const token = await admin.token({ scopes: ["operators:write"] });
  expect(
    (await token.send("POST", "/v1/operator-invitations", { email: newEmail(), role: "admin" }))
      .status,
  ).toBe(403);
});

test("a token cannot hand out a role that may do more than it may", async () => {
  const site = await open();
  const tenant = await admin.tenant();
  await site.member(tenant, "member");
  const [{ id }] = (await admin.ok("GET", `/v1/members?tenant=${tenant}`)).data;
  const { token } = await admin.ok("POST", "/v1/tokens", { name: "t", scopes: ["members:*"] });
  const holder = browser(site.consoleUrl, { authorization: `Bearer ${token}` });
  const calls = [
    ["POST", `/v1/tenants/${tenant}/portal-links`, {}],
    ["POST", "/v1/invitations", { tenant, email: newEmail(), role: "member" }],
    ["PATCH", `/v1/members/${id}`, { role: "owner" }],
    ["POST", `/v1/members/${id}/reset`, {}],
  ];
  for (const call of calls) {
    expect((await holder.call(...call)).json).toMatchObject({
      status: 403,
      detail: expect.stringContaining("keys:write"),
    });
    await site.root.ok(...call);
  }
});

test("guesses are counted across processes, and answered alike whether or not the account exists", async () => {
  const settings = { trustedProxies: ["127.0.0.1"], accounts: { throttle: { perAccount: 2 } } };
  const sites = [await open(settings), await open(settings)];
  const { email } = await sites[0].operator();
  const from = (n, address) => browser(sites[n % 2].consoleUrl, { "x-forwarded-for": address });
  async function guess(at) {
    const answers = await Promise.all(
      [0, 1, 2, 3].map((n) => from(n, "203.0.113.1").signIn(at, "a guess")),
    );
    return answers.map(({ json }) => `${json.status} ${json.detail}`).sort();
  }
  const real = await guess(email);
  expect(real.map((text) => text.slice(0, 3))).toEqual(["401", "401", "429", "429"]);
  expect(await guess(newEmail())).toEqual(real);
  expect(
    Number((await from(0, "203.0.113.1").signIn(email)).headers["retry-after"]),
  ).toBeGreaterThan(60);
  for (const n of [0, 1, 2]) expect((await from(n, "203.0.113.2").signIn(email)).status).toBe(200);
});

test("a client that is not a trusted proxy cannot choose its address", async () => {
  const site = await open({ accounts: { throttle: { perAddress: 1 } } });
  const from = (address) =>
    browser(site.portalUrl, { "x-forwarded-for": address, "x-tollgate-address": address });
  expect((await from("203.0.113.1").signIn(newEmail())).status).toBe(401);
  expect((await from("203.0.113.2").signIn(newEmail())).status).toBe(429);
});

test("with SMTP, links go by email alone, and to the inviter only if the server fails", async () => {
  const mail = await startMailServer();
  const site = await open(
    { accounts: { emailFrom: "api@example.com" } },
    { secrets: { smtpUrl: mail.url } },
  );
  const owner = await site.member(await admin.tenant());
  const email = newEmail();
  const invite = (to) =>
    owner.ok("POST", "/v1/invitations", { email: to, role: "member", send: false });
  expect(await invite(email)).toMatchObject({ emailed: true, link: null });
  const person = browser(site.portalUrl);
  expect((await person.accept(mail.linksTo(email)[0])).status).toBe(200);

  const nobody = newEmail();
  for (const to of [nobody, email]) {
    expect(
      await browser(site.portalUrl).ok("POST", "/auth/forgot-password", { email: to }),
    ).toEqual({});
  }
  await expect.poll(() => mail.linksTo(email)).toHaveLength(2);
  expect(mail.linksTo(nobody)).toEqual([]);
  await browser(site.portalUrl).accept(mail.linksTo(email)[1], { password: "a new long password" });
  expect(await person.status("GET", "/v1/keys")).toBe(401);
  expect((await person.signIn(email, "a new long password")).status).toBe(200);

  await mail.stop();
  expect(await invite(newEmail())).toMatchObject({
    emailed: false,
    link: expect.stringContaining("/link#"),
  });
});

test("nothing is sent to a mail server without TLS unless the URL allows it", async () => {
  const mail = await startMailServer();
  onTestFinished(mail.stop);
  const settings = { accounts: { emailFrom: "api@example.com" } };
  const site = await open(settings, { secrets: { smtpUrl: mail.url.replace("?tls=off", "") } });
  const email = newEmail();
  expect(
    (await site.root.ok("POST", "/v1/operator-invitations", { email, role: "viewer" })).emailed,
  ).toBe(false);
  expect(mail.linksTo(email)).toEqual([]);
  await expect(openSite(admin, settings, { secrets: { smtpUrl: "hunter2" } })).rejects.toThrow(
    /^TOLLGATE_SMTP_URL must be (?!.*hunter2)/,
  );
});

test("both listeners serve the app, each page with a nonce of its own, and no other file", async () => {
  const parent = scratchDir("pages");
  const pagesDir = join(parent, "console");
  mkdirSync(join(pagesDir, "assets"), { recursive: true });
  writeFileSync(join(pagesDir, "index.html"), '<meta content="__CSP_NONCE__">');
  writeFileSync(join(pagesDir, "assets", "app-1.js"), "run()");
  writeFileSync(join(parent, "beside.txt"), "private");
  const site = await open({}, { pagesDir });
  const nonces = new Set();
  for (const url of [site.consoleUrl, site.portalUrl]) {
    const asPage = (path) => send(url + path, { headers: { accept: "text/html" } });
    const page = await asPage("/keys/key_1");
    const [, nonce] = /content="(.*)"/.exec(page.text);
    nonces.add(nonce);
    expect(page.headers["content-security-policy"]).toContain(
      `script-src 'self'; style-src 'self' 'nonce-${nonce}'`,
    );
    const script = await fetch(`${url}/assets/app-1.js`);
    expect([await script.text(), script.headers.get("content-encoding")]).toEqual([
      "run()",
      "gzip",
    ]);
    for (const path of ["/assets/gone.js", "/v1/nothing", "/assets/..%2f..%2fbeside.txt"]) {
      expect((await asPage(path)).status).toBe(404);
    }
    expect((await send(`${url}/../beside.txt`)).status).toBe(404);
  }
  expect(nonces.size).toBe(2);
});
