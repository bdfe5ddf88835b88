// Opens the built site in Chromium, under a sub-path, and drives it as a user would.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after, afterEach } from "node:test";
import { chromium } from "playwright-core";
import { serve } from "../../scripts/lib/serve.mjs";

export const DIST = resolve(process.env.DIST ?? "dist");
export const PHONE = { viewport: { width: 375, height: 667 }, hasTouch: true, deviceScaleFactor: 2 };
/** It takes a worker to draw this one. */
export const HEAVY = "#lambda=99000&mu=1&s=100000&K=100000";

export const server = await serve(DIST, { base: "/course/queues/" });
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? execFileSync("which", ["chromium"]).toString().trim(),
  args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"],
});
const sites = [];

afterEach(async () => {
  const faults = sites.flatMap((site) => site.faults);
  await Promise.all(sites.splice(0).map((site) => site.page.context().close()));
  assert.deepEqual(faults, []);
});
after(() => browser.close().then(server.close));

export function assertNear(got, want, tolerance = 1e-9) {
  assert.ok(Math.abs(got - want) <= tolerance * Math.abs(want), `got ${got}, want ${want}`);
}

export async function assertDrawn(site) {
  assert.match(await site.canvas("transient").getAttribute("aria-label"), /The probabilities of states/);
}

/** A folder that is removed after the test. */
export function scratch(t) {
  const folder = mkdtempSync(join(tmpdir(), "sojourn-"));
  t.after(() => rmSync(folder, { recursive: true }));
  return folder;
}

class Site {
  constructor(page) {
    this.page = page;
    // A script error or a request to another host fails the test.
    this.faults = [];
    page.on("pageerror", (error) => this.faults.push(error.message));
    page.on("request", (request) => /^http(?!:\/\/127\.0\.0\.1:)/.test(request.url()) && this.faults.push(request.url()));
  }

  async visit(url) {
    await this.page.goto(url);
    return this.settle();
  }

  /** Another window of the same browser, which shares this one's storage. */
  async newWindow(fragment = "") {
    sites.push(new Site(await this.page.context().newPage()));
    return sites.at(-1).visit(server.url + fragment);
  }

  /** Waits until the whole program is here, and every number and plot has caught up with the controls. */
  async settle(unsettled = "[data-busy], [data-loading]") {
    await this.page.waitForFunction(() => window.sojourn, null, { timeout: 60_000 });
    await this.page.evaluate(() => new Promise(requestAnimationFrame));
    await this.page.waitForSelector(`html:not(${unsettled})`, { state: "attached", timeout: 120_000 });
    return this;
  }

  field(name) {
    return this.page.locator(`input[type=text][name="${name}"]`);
  }

  slider(name) {
    return this.page.locator(`input[type=range][name="${name}"]`);
  }

  async type(name, text) {
    await this.field(name).fill(String(text));
    await this.field(name).press("Enter");
    await this.settle();
  }

  async slide(name, value) {
    await this.slider(name).evaluate((input, to) => {
      input.value = to;
      input.dispatchEvent(new Event("input", { bubbles: true }));
    }, String(value));
    await this.settle();
  }

  /** Clicks the button with exactly this name. On a small screen it may be in a menu, or in the list of views. */
  async click(name) {
    const button = (includeHidden) => this.page.getByRole("button", { name, exact: true, includeHidden });
    const view = this.page.locator("select[name=view]", { has: this.page.getByText(name, { exact: true }) });
    const isCompact = await this.page.locator("html[data-compact]").count();
    for (const menu of isCompact ? ["models", "actions"] : []) {
      const opener = this.page.locator(`.opener[aria-controls=${menu}][aria-expanded=false]`);
      const holds = this.page.locator(`#${menu}:not(:has(dialog))`, { has: button(true) });
      if ((await opener.count()) && (await holds.count())) await opener.click();
    }
    const isListed = isCompact && (await view.count()) && !(await button(false).count());
    await (isListed ? view.selectOption({ label: name }) : button(false).and(this.page.locator(":not(.opener)")).first().click());
    await this.settle();
  }

  async choose(name, value) {
    await this.page.locator(`select[name="${name}"]`).selectOption(value);
    await this.settle();
  }

  async measure(key) {
    return Number.parseFloat(await this.page.locator(`[data-measure="${key}"]`).getAttribute("data-value"));
  }

  text(selector = "main") {
    return this.page.locator(selector).innerText();
  }

  alerts() {
    return this.page.getByRole("alert").allInnerTexts();
  }

  canvas(plot) {
    return this.page.locator(`canvas[data-plot="${plot}"]`);
  }

  /** A plot's pixels, to see whether it has changed. */
  picture(plot) {
    return this.canvas(plot).evaluate((canvas) => canvas.toDataURL());
  }

  /** The address's fragment, once it has caught up. */
  async fragment() {
    await this.page.waitForTimeout(500);
    return new URL(this.page.url()).hash;
  }

  /** The bytes of the file that clicking a button saves. */
  async saved(button) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.click(button)]);
    return readFile(await download.path());
  }

  /** What axe-core finds against WCAG 2.2 AA and its own best practices. */
  async violations() {
    await this.page.addScriptTag({ path: createRequire(import.meta.url).resolve("axe-core/axe.min.js") });
    const found = await this.page.evaluate(() => window.axe.run({ rules: { "target-size": { enabled: true } } }));
    return found.violations.flatMap((rule) => rule.nodes.map((node) => `${rule.id}: ${node.html.slice(0, 160)}`));
  }
}

/** A blank page in a new browser context. It is closed after the test. */
export async function blank(options = {}) {
  const context = await browser.newContext({ viewport: { width: 1366, height: 768 }, serviceWorkers: "block", ...options });
  sites.push(new Site(await context.newPage()));
  return sites.at(-1);
}

export async function open(fragment = "", options = {}) {
  return (await blank(options)).visit(server.url + fragment);
}
