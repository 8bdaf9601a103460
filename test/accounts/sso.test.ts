import { randomUUID } from "node:crypto";
import { OAuth2Server } from "oauth2-mock-server";
import { URI } from "otpauth";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { openAdmin } from "../harness/admin.ts";
import { send } from "../harness/client.ts";
import { freePort } from "../harness/ports.ts";
import { browser, dump, newEmail, openSite, PASSWORD } from "./rig.ts";

const provider = new OAuth2Server();
const issued = [];
let claims;
let admin;
let site;

beforeAll(async () => {
  await provider.issuer.keys.generate("RS256");
  await provider.start(0, "127.0.0.1");
  provider.issuer.url = `http://127.0.0.1:${provider.address().port}`;
  provider.service.on("beforeTokenSigning", ({ payload }) => Object.assign(payload, claims));
  provider.service.on("beforeResponse", ({ body }, request) => issued.push({ ...body, request }));
  const sso = { issuer: provider.issuer.url, clientId: "tollgate" };
  admin = await openAdmin();
  site = await openSite(
    admin,
    { accounts: { operatorSso: { ...sso, join: { domains: "staff.example" } }, memberSso: sso } },
    { secrets: { operatorSso: "the-client-secret" } },
  );
});
afterAll(async () => {
  await site?.close();
  await Promise.all([admin?.stop(), provider.stop()]);
});

async function callbackFor(person, identity) {
  claims = { sub: randomUUID(), email_verified: true, name: "Sol", ...identity };
  const { url } = await person.ok("POST", "/auth/sso");
  const back = new URL((await send(url)).headers.location);
  return back.pathname + back.search;
}

async function signOn(url, identity) {
  const person = browser(url);
  const { headers } = await person.call("GET", await callbackFor(person, identity));
  return { person, location: headers.location, user: (await person.session()).user };
}

test("a verified email opens its account, and no token of the provider's is kept", async () => {
  const { email, id } = await site.operator();
  expect(await signOn(site.consoleUrl, { email: email.toUpperCase() })).toMatchObject({
    location: "/",
    user: { id },
  });
  const { request, access_token, id_token, refresh_token } = issued.at(-1);
  expect(request.body).toMatchObject({
    client_secret: "the-client-secret",
    code_verifier: expect.any(String),
  });
  const stored = (await dump(admin)) + admin.lines.join("");
  for (const token of [access_token, id_token, refresh_token]) expect(stored).not.toContain(token);
});

test("an unverified email opens no account, takes up no invitation and joins no domain", async () => {
  const invited = newEmail();
  await site.root.ok("POST", "/v1/operator-invitations", { email: invited, role: "admin" });
  for (const email of [(await site.operator()).email, invited, "new@staff.example"]) {
    for (const email_verified of [false, "false", undefined]) {
      expect(await signOn(site.consoleUrl, { email, email_verified })).toMatchObject({
        location: "/sign-in?error=sso_no_account",
        user: null,
      });
    }
  }
  expect((await signOn(site.consoleUrl, { email: invited })).user).toMatchObject({
    role: "admin",
    name: "Sol",
    hasPassword: false,
  });
});

test("a stranger gets in only from a domain that may join", async () => {
  expect((await signOn(site.consoleUrl, { email: "a@staff.example" })).user.role).toBe("viewer");
  expect((await signOn(site.consoleUrl, { email: "a@notstaff.example" })).user).toBeNull();
  expect((await signOn(site.portalUrl, { email: "a@staff.example" })).user).toBeNull();
});

test("an account that an owner made under somebody's address is not joined to that person", async () => {
  const owner = await site.member(await admin.tenant());
  const email = newEmail();
  const { link } = await owner.ok("POST", "/v1/invitations", { email, role: "member" });
  await browser(site.portalUrl).accept(link);
  expect((await signOn(site.portalUrl, { email })).user).toBeNull();
  expect((await signOn(site.portalUrl, { email: owner.email })).user.id).toBe(owner.id);
});

test("a callback counts only in the browser that began it, with a token meant for us", async () => {
  const { email } = await site.operator();
  const other = browser(site.consoleUrl);
  const answer = await other.call("GET", await callbackFor(browser(site.consoleUrl), { email }));
  expect([answer.headers.location, (await other.session()).user]).toEqual([
    "/sign-in?error=sso_failed",
    null,
  ]);
  for (const wrong of [{ aud: "another" }, { nonce: "another" }]) {
    expect(await signOn(site.consoleUrl, { email, ...wrong })).toMatchObject({
      location: "/sign-in?error=sso_failed",
      user: null,
    });
  }
});

test("single sign-on does not skip the second factor", async () => {
  const operator = await site.operator();
  const { uri } = await operator.ok("POST", "/auth/two-factor/start", { password: PASSWORD });
  await operator.ok("POST", "/auth/two-factor/confirm", { code: URI.parse(uri).generate() });
  const { person, location, user } = await signOn(site.consoleUrl, { email: operator.email });
  expect([location, user]).toEqual(["/sign-in?step=code", null]);
  await person.ok("POST", "/auth/sign-in/code", { code: URI.parse(uri).generate() });
  expect((await person.session()).user.id).toBe(operator.id);
});

test("passwords work while the provider is down", async () => {
  const issuer = `http://127.0.0.1:${await freePort()}`;
  const cut = await openSite(admin, { accounts: { operatorSso: { issuer, clientId: "c" } } });
  onTestFinished(cut.close);
  expect(await browser(cut.consoleUrl).status("POST", "/auth/sso")).toBe(503);
  expect(await (await cut.operator()).status("GET", "/v1/plans")).toBe(200);
});
