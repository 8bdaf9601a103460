import axe from "axe-core";
import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { findProgram } from "./programs.ts";

const QUIET = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

export function launchBrowser() {
  return chromium.launch({ executablePath: findProgram("chromium"), args: QUIET });
}

/**
 * One Chromium for a suite. `visit` opens a page with cookies of its own, and fails the test if it
 * logs an error, breaks the CSP, opens a script's dialog or asks anything of another host.
 */
export function suiteBrowser() {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());

  return async function visit(
    url: string,
    { failing = [], ...options }: BrowserContextOptions & { failing?: number[] } = {},
  ) {
    const context = await browser.newContext({ reducedMotion: "reduce", ...options });
    context.setDefaultTimeout(30_000);
    const faults: string[] = [];
    context.on("request", (request) => {
      if (!/^(data:|(blob:)?http:\/\/127\.0\.0\.1:)/.test(request.url()))
        faults.push(`request for ${request.url()}`);
    });
    const page = await context.newPage();
    // Chromium reports a CSP violation here too, and every answer of 400 or more.
    page.on("console", (message) => {
      const status = Number(/^Failed to load resource.* status of (\d+)/.exec(message.text())?.[1]);
      if (message.type() === "error" && !failing.includes(status))
        faults.push(`${message.text()} (${message.location().url})`);
    });
    page.on("pageerror", (error) => faults.push(String(error.stack)));
    page.on("dialog", (dialog) => {
      faults.push(`dialog: ${dialog.message()}`);
      return dialog.dismiss();
    });
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
    });
    await page.goto(url);
    return page;
  };
}

/** Waits until the page has its heading and nothing on it is loading. */
export async function settled(page: Page) {
  await page.waitForFunction(
    () =>
      document.querySelector("h1") &&
      !document.querySelector(".mantine-Skeleton-root, [data-loading]"),
  );
}

/** What axe-core rates serious or critical on the page as it stands. */
export async function accessibilityFaults(page: Page) {
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axe.source);
  // A colour that is still changing would be measured half way.
  await page.waitForFunction(() =>
    document.getAnimations().every(({ playState }) => playState !== "running"),
  );
  const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"] }));
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`));
}
