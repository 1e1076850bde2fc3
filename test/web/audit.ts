// What must hold on every screen of every page.
import axe from "axe-core";
import { expect } from "chai";
import path from "node:path";
import type { Browser, BrowserContext, Page } from "playwright-core";

const PHONE = { width: 360, height: 740 };
const DESKTOP = { width: 1280, height: 800 };
const WAIT_MS = 120_000;

export interface Device {
  context: BrowserContext;
  /** Console errors, uncaught errors, CSP violations and requests to another machine, since the last call. */
  takeFaults: () => string[];
}

/** A phone's browser with nothing stored in it. */
export async function openDevice(browser: Browser): Promise<Device> {
  const context = await browser.newContext({ viewport: PHONE, reducedMotion: "reduce" });
  context.setDefaultTimeout(WAIT_MS);
  const faults: string[] = [];
  const watchAddress = (address: string) => {
    const { protocol, hostname } = new URL(address);
    const isLocal = ["data:", "blob:"].includes(protocol) || ["127.0.0.1", "localhost"].includes(hostname);
    if (!isLocal) faults.push(`a request to ${address}`);
  };
  context.on("request", (request) => watchAddress(request.url()));
  context.on("page", (page) => page.on("websocket", (socket) => watchAddress(socket.url())));
  context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  context.on("weberror", (error) => faults.push(String(error.error().stack)));
  // A violation that a script catches is not on the console by itself.
  await context.addInitScript(
    `addEventListener("securitypolicyviolation", (e) => console.error("CSP", e.violatedDirective, e.blockedURI, e.sourceFile))`,
  );
  return { context, takeFaults: () => faults.splice(0) };
}

async function findViolations(page: Page, options: axe.RunOptions): Promise<string[]> {
  if (await page.evaluate("!window.axe")) await page.evaluate(axe.source);
  // With `preload`, axe would fetch the style sheets again.
  const run = `axe.run(${JSON.stringify({ ...options, preload: false, resultTypes: ["violations"] })})`;
  const violations: axe.Result[] = await page.evaluate(`${run}.then(({ violations }) => violations)`);
  return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}

async function photograph(page: Page, name: string): Promise<void> {
  const folder = process.env.PASSROOT_SCREENSHOTS;
  if (folder) await page.screenshot({ path: path.join(folder, `${name}.png`), fullPage: true });
}

/** Holds a screen to axe-core in both colour schemes, and to a phone's width. PASSROOT_SCREENSHOTS names a folder. */
export async function audit(page: Page, name: string): Promise<void> {
  await page.setViewportSize(PHONE);
  expect(await page.evaluate("document.documentElement.scrollWidth"), `the width of ${name}`).to.equal(PHONE.width);
  expect(await findViolations(page, {}), name).to.deep.equal([]);
  await photograph(page, `${name}-phone`);

  await page.emulateMedia({ colorScheme: "dark" });
  await page.setViewportSize(DESKTOP);
  expect(await findViolations(page, { runOnly: ["color-contrast"] }), `${name} in the dark`).to.deep.equal([]);
  await photograph(page, `${name}-desktop-dark`);
  await page.emulateMedia({ colorScheme: "light" });
  await page.setViewportSize(PHONE);
}

/** Audits a screen that has just come up, whose heading must have the focus. */
export async function auditNew(page: Page, name: string): Promise<void> {
  await page.locator(":is(h1, h2):focus").waitFor();
  await audit(page, name);
}

/** The text of a page's main part, on one line. */
export const readMain = async (page: Page): Promise<string> =>
  (await page.getByRole("main").innerText()).replace(/\s+/g, " ");
