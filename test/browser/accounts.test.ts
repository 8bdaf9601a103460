import { OAuth2Server } from "oauth2-mock-server";
import { TOTP } from "otpauth";
import { afterAll, describe, expect, test } from "vitest";
import { accessibilityFaults, settled, suiteBrowser } from "../harness/browser.ts";
import { needs } from "../harness/programs.ts";
import { suiteScene } from "../harness/scene.ts";
import {
  accept,
  choose,
  create,
  follow,
  heading,
  invite,
  open,
  PASSWORD,
  press,
  sees,
  shown,
  signIn,
  signOut,
  submit,
  takeSecret,
} from "./steps.ts";

/** The code of this period, or of a later one, since a code may be good for one use. */
const totp = (secret: string, ahead = 0) =>
  new TOTP({ secret }).generate({ timestamp: Date.now() + ahead * 30_000 });

describe.runIf(needs("chromium"))("accounts in a browser", { timeout: 300_000 }, () => {
  const provider = new OAuth2Server();
  const scene = suiteScene(async () => {
    await provider.issuer.keys.generate("RS256");
    await provider.start(0, "127.0.0.1");
    provider.issuer.url = `http://127.0.0.1:${provider.address().port}`;
    const identity = { email: "sso@example.com", email_verified: true, name: "Federated Operator" };
    provider.service.on("beforeTokenSigning", (token) => Object.assign(token.payload, identity));
    provider.service.on("beforeUserinfo", (answer) => Object.assign(answer.body, identity));
    const operatorSso = { name: "Example ID", issuer: provider.issuer.url, clientId: "tollgate" };
    return {
      config: {
        listen: { portal: "127.0.0.1:0" },
        accounts: { operatorSso, signUp: { plan: "free" } },
      },
      env: { TOLLGATE_OPERATOR_SSO_SECRET: "client-secret" },
    };
  });
  afterAll(() => provider.stop());
  const visit = suiteBrowser();

  test("two-factor is turned on, and then a code or a recovery code signs in", async () => {
    const email = "careful@example.com";
    const page = await accept(await visit(await invite(scene, email, "admin")), "Careful");
    await page.goto(`${scene.adminUrl}/account`);
    await open(page, "Set up two-factor");
    await submit(page, { "Your password": PASSWORD }, "Continue");
    const secret = await shown(page, "Setup key");
    expect(await accessibilityFaults(page)).toEqual([]);
    await submit(page, { Code: totp(secret) }, "Turn on");
    const [recoveryCode] = (await takeSecret(page, "Recovery codes")).split("\n");

    await signOut(page);
    await signIn(page, email);
    await press(page, "Use a recovery code");
    expect(await accessibilityFaults(page)).toEqual([]);
    await submit(page, { "Recovery code": recoveryCode }, "Verify");
    await signOut(page);
    await signIn(page, email);
    await submit(page, { Code: totp(secret, 1) }, "Verify");
    await heading(page, "Overview");
  });

  test("a reset link sets a new password, and an ended session shows the sign-in page", async () => {
    const email = "forgetful@example.com";
    const page = await accept(
      await visit(await invite(scene, email, "viewer"), { failing: [401] }),
      "Forgetful",
    );
    const admin = await accept(
      await visit(await invite(scene, "helpful@example.com", "admin")),
      "Helpful",
    );
    await follow(admin, "Operators");
    await choose(admin, "Forgetful", "Reset password");
    await press(admin, "Create reset link");
    const elsewhere = await visit(await takeSecret(admin, "Link"), { failing: [401] });
    await submit(elsewhere, { Password: "another long password" }, "Set password");
    await follow(elsewhere, "Go to sign-in");
    await signIn(elsewhere, email, "another long password");
    await heading(elsewhere, "Overview");

    await page.goto(`${scene.adminUrl}/account`);
    await signIn(page, email, "another long password");
    await press(page, "Sign out everywhere else");
    await sees(page, "Other sessions ended");
    await elsewhere.evaluate(() => document.querySelector("nav a[href='/tenants']")?.click());
    await heading(elsewhere, "Sign in");
  });

  test("an invited operator comes in by single sign-on", async () => {
    const page = await visit(await invite(scene, "sso@example.com", "viewer"));
    await press(page, "Continue with Example ID");
    await heading(page, "Overview");
    await sees(page, "Federated Operator");
  });

  test("someone signs up, joins a second tenant, switches, and loses one", async () => {
    const email = "founder@example.com";
    const page = await visit(scene.adminProcess.urls.portal);
    await follow(page, "Create an account");
    await heading(page, "Create an account");
    await submit(page, { Email: email }, "Continue");
    await submit(
      page,
      { "Your name": "Founder", Organization: "Startup", Password: PASSWORD },
      "Create account",
    );
    await sees(page, "on the free plan");
    await signOut(page);

    await create(scene, "/v1/tenants", { id: "client", plan: "pro" });
    await page.goto(await invite(scene, email, "member", "client"));
    await signIn(page, email);
    await press(page, "Accept invitation");
    await sees(page, "on the pro plan");
    await page.getByLabel("Organization").selectOption("Startup");
    await sees(page, "on the free plan");

    await page.getByLabel("Organization").selectOption("client");
    await sees(page, "on the pro plan");
    await page.goto(new URL("/account", page.url()).href);
    await settled(page);
    await scene.admin("DELETE", "/v1/tenants/client");
    await page.goto(new URL("/", page.url()).href);
    await press(page, "Go to Startup");
    await sees(page, "on the free plan");
  });

  test("a portal link lets a guest in, with no account page", async () => {
    await create(scene, "/v1/tenants", { id: "embedded", plan: "enterprise" });
    const page = await visit((await create(scene, "/v1/tenants/embedded/portal-links")).link);
    await sees(page, "on the enterprise plan");
    await page.getByRole("button", { name: /^Account menu/ }).click();
    await expect.poll(() => page.getByRole("menuitem").allInnerTexts()).toEqual(["Sign out"]);
  });
});
