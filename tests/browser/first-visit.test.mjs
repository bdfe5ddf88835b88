// The page while its program is on the way: the frame, the first screen, and what waits for the rest.
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { DIST, HEAVY, assertDrawn, assertNear, blank, open, server } from "./site.mjs";

const REST = "**/sojourn-rest-*.wasm";

/** Opens the page with some of its files held back until `release` is called. */
async function holding(pattern, fragment = "") {
  const site = await blank();
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await site.page.route(pattern, (route) => released.then(() => route.continue()));
  await site.page.goto(server.url + fragment, { waitUntil: "domcontentloaded" });
  return { site, page: site.page, release: () => (release(), site.settle()) };
}

const idle = (site) => site.settle("[data-busy]");
const button = (page, name) => page.getByRole("button", { name, exact: true });

test("the first screen is live after at most 600 kB, gzipped", async () => {
  const { site, page } = await holding(REST);
  await idle(site);
  await assertDrawn(site);
  const fetched = await page.evaluate(() => performance.getEntriesByType("resource").map(({ name }) => name.split("/").pop()));
  const files = readdirSync(DIST).filter((name) => name === "index.html" || fetched.includes(name));
  assert.equal(files.filter((name) => name.endsWith(".wasm")).length, 1);
  const bytes = files.reduce((sum, name) => sum + gzipSync(readFileSync(join(DIST, name))).length, 0);
  assert.ok(bytes <= 600_000, `${bytes} bytes`);
});

test("until then there is a frame and a progress bar, and no numbers", async () => {
  const { page, release } = await holding("**/*.wasm");
  assert.ok(await page.locator(".frame").isVisible());
  assert.ok(await page.getByRole("progressbar", { name: "Loading Sojourn…" }).isVisible());
  assert.doesNotMatch(await page.locator("body").innerText(), /\d/);
  await page.evaluate(() => {
    const bar = document.querySelector("progress");
    window.shares = [];
    new MutationObserver(() => window.shares.push(bar.value)).observe(bar, { attributes: true });
  });
  await release();
  const shares = await page.evaluate(() => window.shares);
  assert.deepEqual([shares, shares.at(-1)], [shares.toSorted((a, b) => a - b), 1]);
  assert.equal(await page.locator("#splash, #rest").count(), 0);
});

test("the sliders, Undo and solve work before the rest has come, and their work survives it", async () => {
  const { site, page, release } = await holding(REST, "#lambda=1&mu=2&s=1&K=inf");
  await idle(site);
  for (const [name, text, mean] of [["mu", "4", 1 / 3], ["lambda", "3", 3]]) {
    await site.field(name).fill(text);
    await site.field(name).press("Enter");
    await idle(site);
    assertNear(await site.measure("L"), mean);
  }
  assertNear(await page.evaluate(() => window.sojourn.solve({ lambda: 1, mu: 2 }).then((report) => report.L)), 1);
  await release();
  assertNear(await site.measure("L"), 3);
  await site.click("Undo");
  assertNear(await site.measure("L"), 1 / 3);
});

test("every button of the first screen either works or waits for the rest", async () => {
  const { site, page, release } = await holding(REST);
  await idle(site);
  const general = page.evaluate(() => window.sojourn.solve({ lambda: 1, mu: 2, service: "deterministic" }));
  for (const summary of await page.locator("summary").all()) await summary.click();
  for (const name of ["Pin", "Share", "Close", "File", "Close", "Table and export: State distribution", "Close"]) await button(page, name).click();
  await page.locator("select[name=unit]").selectOption("min");
  await page.locator("select[name=across]").selectOption("service-scv");
  for (const panel of await page.locator(".views button").all()) await panel.click();
  await page.locator(".panel").getByText("Loading…").waitFor();
  assert.equal(await page.locator("html[data-busy]").count(), 1);
  await release();
  assert.doesNotMatch(await site.text(), /Loading…|still loading/);
  assert.ok(await page.locator("select[name=service]").isVisible());
  assert.match(await site.canvas("sweep").getAttribute("aria-label"), /as cs² changes.*where it is 1\.21/);
  assertNear((await general).Wq, 0.25);
});

test("a Kendall name typed early is read once the rest has come", async () => {
  const { site, release } = await holding(REST);
  await idle(site);
  await site.field("kendall").fill("M/M/4");
  await site.field("kendall").press("Enter");
  await release();
  assert.deepEqual([await site.field("kendall").inputValue(), await site.field("s").inputValue()], ["M/M/4", "4"]);
});

test("a tab that is asked for early says so, and opens when it can", async () => {
  const { site, page, release } = await holding(REST);
  await idle(site);
  await button(page, "Markov chain").click();
  assert.match(await page.locator(".notice").innerText(), /Markov chain tab is still loading/);
  await release();
  assert.match(await site.fragment(), /model=[cd]tmc/);
  assert.equal(await page.locator(".notice").count(), 0);
});

test("a queue that needs a worker gets one when the rest has come", async () => {
  const { site, page, release } = await holding(REST, HEAVY);
  await page.locator("[data-measure=L]").waitFor();
  await release();
  await assertDrawn(site);
});

for (const fragment of ["#model=ctmc&matrix=,1;3,", "#lambda=1&mu=2&service=deterministic", "#lambda=1&mu=2&pins.1.lambda=1&pins.1.mu=3&pins.1.arrival=d"]) {
  test(`a link that needs the rest shows no other model meanwhile: ${fragment}`, async () => {
    const { site, page, release } = await holding(REST, fragment);
    await page.getByText("Loading this model…").waitFor();
    assert.equal(await page.locator("main").count(), 0);
    await release();
    assert.deepEqual(await site.alerts(), []);
    assert.equal(await site.text(), await (await open(fragment)).text());
  });
}

test("if the rest fails to come, the page says so, goes on working, and tries again", async () => {
  const site = await blank();
  await site.page.route(REST, (route) => route.abort(), { times: 1 });
  await site.page.goto(server.url);
  assert.match(await site.page.getByRole("alert").innerText(), /have not loaded.*trying again/);
  await site.settle();
  assert.deepEqual(await site.alerts(), []);
  await site.click("Birth–death");
  assert.ok(await site.field("birth").isVisible());
});
