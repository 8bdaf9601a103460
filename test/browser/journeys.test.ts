import type { Page } from "playwright-core";
import { describe, expect, test } from "vitest";
import { accessibilityFaults, suiteBrowser } from "../harness/browser.ts";
import { needs } from "../harness/programs.ts";
import { outcome, suiteScene } from "../harness/scene.ts";
import {
  accept,
  choose,
  create,
  fill,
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

describe.runIf(needs("chromium"))("from a first run", { timeout: 300_000 }, () => {
  const scene = suiteScene({ config: { listen: { portal: "127.0.0.1:0" } } });
  const visit = suiteBrowser();
  const call = async (key: string) => outcome(await scene.call("/orders", { key }));

  /** Makes a key, calls the gateway, finds the calls in the chart, rotates the key and revokes it. */
  async function liveAKeysLife(page: Page, name: string) {
    await open(page, "New key");
    await submit(page, { Name: name }, "Create key");
    const curl = await shown(page, "First request");
    expect(await accessibilityFaults(page)).toEqual([]);
    await press(page, "Copy Secret key");
    const first = await takeSecret(page, "Secret key");
    expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(first);
    expect(curl).toContain(`'${scene.url}/`);
    expect(curl).toContain(`X-API-Key: ${first}`);
    expect(await page.content()).not.toContain(first);

    for (let sent = 0; sent < 3; sent++) expect(await call(first)).toBe(200);
    await follow(page, "API keys");
    await follow(page, name);
    await page.getByRole("figure", { name: "Admitted" }).getByText("3", { exact: true }).waitFor();
    await page
      .getByRole("region", { name: "Traffic" })
      .locator(".recharts-bar-rectangle path")
      .first()
      .waitFor();

    await choose(page, name, "Rotate");
    await submit(page, { "The old secret ends": "At once" }, "Rotate key");
    const second = await takeSecret(page, "Secret key");
    expect([await call(first), await call(second)]).toEqual([expect.stringMatching(/^key_/), 200]);

    await choose(page, name, "Disable");
    await sees(page, /^Disabled$/);
    expect(await call(second)).toBe("key_disabled");
    await choose(page, name, "Revoke");
    await press(page, "Revoke key");
    await sees(page, "Key revoked");
    expect(await call(second)).toBe("key_revoked");
    return second;
  }
  const permissions = ["clipboard-read", "clipboard-write"];

  test("an operator sets up, signs in, and takes a tenant's key from creation to revocation", async () => {
    const page = await visit(scene.adminUrl, { permissions, failing: [401, 404] });
    await heading(page, "Welcome to Tollgate");
    const link = await scene.adminProcess.waitFor(
      () => /http[^\s"]+\/link#[\w-]+/.exec(scene.adminProcess.stdout())?.[0],
    );
    await page.goto(link);
    await heading(page, "Set up Tollgate");
    expect(page.url()).not.toContain("#");
    await submit(
      page,
      { Email: "admin@example.com", "Your name": "First Operator", Password: PASSWORD },
      "Create account",
    );
    await sees(page, "No requests in the last 24 hours");
    await signOut(page);
    await page.goto(link);
    await heading(page, "This link does not work");

    await page.goto(`${scene.adminUrl}/tenants`);
    await signIn(page, "admin@example.com", "not the right password");
    await page.getByRole("alert").waitFor();
    await signIn(page, "admin@example.com");
    await sees(page, "No tenants yet");
    await open(page, "New tenant");
    await submit(page, { Id: "acme", "Display name": "Acme", Plan: "pro" }, "Create tenant");
    await heading(page, "Acme");
    const revoked = await liveAKeysLife(page, "backend");

    await follow(page, "Overview");
    await page
      .getByRole("region", { name: "Top tenants" })
      .getByRole("link", { name: "Acme" })
      .waitFor();
    await follow(page, "Why refused?");
    await submit(page, { Key: revoked, Route: "all" }, "Run the checks");
    await sees(page, "Refused with 401 key_revoked");
    expect(await accessibilityFaults(page)).toEqual([]);
    await follow(page, "Audit log");
    await page.getByRole("row", { name: /key\.revoked.*admin@example\.com/ }).waitFor();
  });

  test("an invited member does the same in the portal, within the plan's scopes", async () => {
    await create(scene, "/v1/plans", {
      id: "scoped",
      limits: [],
      keyCaps: { scopes: ["orders:read"] },
    });
    await create(scene, "/v1/tenants", { id: "globex", plan: "scoped" });
    const operator = await accept(
      await visit(await invite(scene, "second@example.com", "admin")),
      "Second Operator",
    );
    await operator.goto(`${scene.adminUrl}/tenants/globex?tab=members`);
    await open(operator, "Invite");
    await submit(operator, { Email: "member@example.com" }, "Send invitation");

    const page = await visit(await takeSecret(operator, "Link"), { permissions, failing: [422] });
    await accept(page, "Invited Member");
    await signOut(page);
    await signIn(page, "member@example.com");
    await follow(page, "API keys");
    await liveAKeysLife(page, "storefront");

    await follow(page, "API keys");
    await open(page, "New key");
    await fill(page, { Name: "too much", Scopes: "orders:write" });
    await page.keyboard.press("Enter");
    await press(page, "Create key");
    await sees(page, /does not allow orders:write/);
  });
});
