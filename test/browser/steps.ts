/** What a person does on a page, by the names that they see. */
import type { Page } from "playwright-core";
import type { Scene } from "../harness/scene.ts";

export const PASSWORD = "a long enough password";

/** Within the open dialog, if there is one. */
async function front(page: Page) {
  const dialog = page.getByRole("dialog");
  return (await dialog.count()) > 0 ? dialog : page;
}

export function press(page: Page, name: string) {
  return page.getByRole("button", { name, exact: true }).last().click();
}

export function follow(page: Page, name: string) {
  return page.getByRole("link", { name, exact: true }).first().click();
}

export function sees(page: Page, text: string | RegExp) {
  return page.getByText(text).filter({ visible: true }).first().waitFor();
}

export function heading(page: Page, name: string) {
  return page.getByRole("heading", { name, level: 1, exact: true }).waitFor();
}

export async function field(page: Page, label: string) {
  return (await front(page))
    .getByLabel(new RegExp(`^${label}( \\*)?$`))
    .and(page.locator("input, select, textarea"));
}

/** Presses a button that opens a dialog. */
export async function open(page: Page, name: string) {
  await press(page, name);
  await page.getByRole("dialog").waitFor();
}

export async function fill(page: Page, values: Record<string, string>) {
  for (const [label, value] of Object.entries(values)) {
    const input = await field(page, label);
    if (await input.evaluate((element) => element.tagName === "SELECT"))
      await input.selectOption(value);
    else await input.fill(value);
  }
}

export async function submit(page: Page, values: Record<string, string>, button: string) {
  await fill(page, values);
  await (await front(page)).getByRole("button", { name: button, exact: true }).click();
}

export async function choose(page: Page, record: string, action: string) {
  await press(page, `Actions for ${record}`);
  await page.getByRole("menuitem", { name: action, exact: true }).click();
}

export function shown(page: Page, label: string) {
  return page.getByRole("figure", { name: label, exact: true }).locator("pre").innerText();
}

/** Reads a secret that is shown once, and closes its dialog. */
export async function takeSecret(page: Page, label: string) {
  const secret = await shown(page, label);
  await press(page, "Done");
  return secret;
}

export async function signOut(page: Page) {
  await page.getByRole("button", { name: /^Account menu/ }).click();
  await page.getByRole("menuitem", { name: "Sign out" }).click();
  await heading(page, "Sign in");
}

export function signIn(page: Page, email: string, password = PASSWORD) {
  return submit(page, { Email: email, Password: password }, "Sign in");
}

export async function create(scene: Scene, path: string, body: object = {}) {
  const answer = await scene.admin("POST", path, body);
  if (answer.status >= 300) throw new Error(`POST ${path}: ${answer.status} ${answer.text}`);
  return answer.json;
}

/** The link of an invitation: to the portal with a tenant, else to the console. */
export async function invite(scene: Scene, email: string, role: string, tenant?: string) {
  const path = tenant ? "/v1/invitations" : "/v1/operator-invitations";
  return (await create(scene, path, { email, role, tenant })).link as string;
}

export async function accept(page: Page, name: string) {
  await submit(page, { "Your name": name, Password: PASSWORD }, "Accept invitation");
  await heading(page, "Overview");
  return page;
}
