import assert from "node:assert/strict";
import { test } from "node:test";
import { assertNear, open, PHONE } from "./site.mjs";

const TWO_STATES = "#model=ctmc&matrix=,a;4,&labels=up,down&params.a=1";

const cell = (site, from, to) => site.page.locator(`[data-cell="${from} ${to}"]`);
const state = (site, index) => site.page.locator(`[data-state="${index}"]`);
const arc = (site, from, to) => site.page.locator(`[data-arc="${from} ${to}"]`);

async function typeCell(site, from, to, text) {
  await cell(site, from, to).fill(text);
  await cell(site, from, to).press("Enter");
  await site.settle();
}

async function paste(site, text) {
  await site.click("Paste or open…");
  await site.page.locator("textarea").fill(text);
  await site.click("Use this matrix");
}

async function openFile(site, buffer) {
  await site.click("Paste or open…");
  await site.page.locator("input[name=matrix-file]").setInputFiles({ name: "chain.csv", mimeType: "text/csv", buffer });
  await site.settle();
}

async function centre(locator) {
  const box = await locator.boundingBox();
  return [box.x + box.width / 2, box.y + box.height / 2];
}

async function drag(site, from, to) {
  await site.page.mouse.move(...from);
  await site.page.mouse.down();
  await site.page.mouse.move(...to, { steps: 4 });
  await site.page.mouse.up();
  await site.settle();
}

test("a chain is built in the diagram and the grid, which follow each other", async () => {
  const site = await open(TWO_STATES);
  await site.click("Add state");
  await site.type("state-name", "<b>spare");
  assert.match(await site.text(".classes"), /\{<b>spare\} is absorbing/);

  await state(site, 1).locator(".body").hover();
  await drag(site, await centre(site.page.locator('[data-join="1"]')), await centre(state(site, 2).locator(".body")));
  await site.type("arc-entry", "2b");
  assert.equal(await cell(site, 1, 2).inputValue(), "2b");
  assert.equal(await cell(site, 1, 1).getAttribute("placeholder"), "−6");
  assertNear(await site.measure("absorption_time"), 3.5);
  await site.slide("b", 2);
  assertNear(await site.measure("absorption_time"), 2.25);

  await typeCell(site, 2, 0, "1/2");
  assert.equal(await arc(site, 2, 0).textContent(), "1/2");
  assert.match(await site.text(".reading"), /ergodic[^]*Not reversible/);

  const before = await centre(state(site, 0).locator(".body"));
  await drag(site, before, [before[0] + 40, before[1] + 30]);
  const moved = await state(site, 0).getAttribute("transform");
  const again = await open(await site.fragment());
  assert.equal(await state(again, 0).getAttribute("transform"), moved);
  assert.equal(await cell(again, 2, 0).inputValue(), "1/2");
});

test("every edit can be undone and redone, by keyboard alone", async () => {
  const site = await open(TWO_STATES);
  await cell(site, 0, 0).focus();
  await site.page.keyboard.press("ArrowDown");
  await site.page.keyboard.type("8\n");
  await state(site, 0).press("Delete");
  await site.settle();
  assert.equal(await site.page.locator("[data-state]").count(), 1);
  assert.equal(await site.slider("a").count(), 0);

  await state(site, 0).press("Control+z");
  await site.settle();
  assert.deepEqual([await cell(site, 1, 0).inputValue(), await site.field("a").inputValue()], ["8", "1"]);
  await site.click("Undo");
  assert.equal(await cell(site, 1, 0).inputValue(), "4");
  await site.click("Redo");
  assert.equal(await cell(site, 1, 0).inputValue(), "8");
});

test("a large grid is edited one cell at a time", async () => {
  const ring = Array.from({ length: 12 }, (_, from) => Array.from({ length: 12 }, (_, to) => +(to === (from + 1) % 12)));
  const site = await open(`#model=ctmc&matrix=${ring.join(";")}`);
  await site.page.locator('[data-entry="1 2"]').click();
  await site.page.locator('[data-cell="1 2"]:focus').fill("1/4");
  await site.page.keyboard.press("Enter");
  await site.page.locator('[data-cell="2 2"]:focus').waitFor();
  await site.settle();
  assert.equal(await site.text('[data-entry="1 1"]'), "−0.25");
  assertNear(await site.measure("passage_time"), 14);
});

async function pasteOverGrid(site, text) {
  await cell(site, 0, 1).evaluate((input, pasted) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", pasted);
    input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, text);
  await site.settle();
}

test("probabilities pasted under continuous time just switch, and a faulty matrix gets only cures that fit", async () => {
  const site = await open(TWO_STATES);
  await paste(site, "1 2 3\n4 5 6");
  assert.match((await site.alerts())[0], /Nothing has changed.*2 rows and 3 columns/);
  await site.click("Close");

  await pasteOverGrid(site, "\tsun\train\nsun\t0,9\t0,1\nrain\t50%\t1/2");
  assert.match(await site.text(".notice"), /2 states.*probabilities in discrete time/);
  assertNear(await site.measure("passage_time"), 10);

  await paste(site, "P = [0.8 0.5; 0.2 0.5];");
  assert.deepEqual(await site.page.locator(".cures button").allInnerTexts(), ["Transpose it"]);
  await site.click("Transpose it");
  assert.deepEqual(await site.alerts(), []);
  assertNear(await site.measure("passage_time"), 5);
});

test("what a paste was understood as is shown before it is used", async () => {
  const site = await open(TWO_STATES);
  await pasteOverGrid(site, "from,<b>Good,Poor,Default\n<b>Good,90,7,3\nPoor,20,70,10\n");
  assert.match(await site.text(".understood"), /3 states.*percentages[^]*Default.*absorbing[^]*<b>Good\s+0\.9\s+0\.07/);
  assert.deepEqual(await site.violations(), []);
  assertNear(await site.measure("passage_time"), 1);
  await site.click("Use this matrix");
  assertNear(await site.measure("absorption_time"), 23.125);
  await site.click("Undo");
  assert.equal(await cell(site, 0, 1).inputValue(), "a");

  await pasteOverGrid(site, "- 2\nrepair -");
  assert.match(await site.text(".understood"), /New parameters.*repair/);
  await site.click("Close");
  assert.equal(await site.slider("repair").count(), 0);
});

test("a bad cell keeps its text and the last good results", async () => {
  const site = await open(TWO_STATES);
  await typeCell(site, 1, 0, "2*");
  assert.match((await site.alerts())[0], /Row 2, column 1/);
  assert.equal(await cell(site, 1, 0).inputValue(), "2*");
  assertNear(await site.measure("relaxation_time"), 0.2);
  await typeCell(site, 1, 0, "9");
  assertNear(await site.measure("relaxation_time"), 0.1);
});

test("files open in any encoding, and a large one shows as a heat map", async () => {
  const site = await open(TWO_STATES);
  await openFile(site, Buffer.from("\ufeffTaux;;\r\n;;\r\n;marche;arrêt\r\nmarche;;0,5\r\narrêt;2;\r\n", "utf16le"));
  assert.match(await site.text(".understood"), /Taux/);
  await site.click("Use this matrix");
  assert.match(await site.text(".classes"), /\{marche, arrêt\}/);
  assertNear(await site.measure("passage_time"), 2);

  const size = 200;
  const row = (from) => Array.from({ length: size }, (_, to) => (to === from ? "" : "0.25")).join(",");
  await openFile(site, Buffer.from(Array.from({ length: size }, (_, from) => row(from)).join("\n")));
  assertNear(await site.measure("passage_time"), 4);
  assertNear(await site.measure("relaxation_time"), 1 / (0.25 * size), 1e-8);
  assert.equal(await site.canvas("matrix").count(), 1);
  await site.click("Undo");
  assert.equal(await cell(site, 0, 1).inputValue(), "0.5");
});

test("P(t) follows its scrubber, from any starting distribution", async () => {
  const site = await open(`${TWO_STATES}&view.panel=powers&view.horizon=1`);
  await site.slide("power", 200);
  const stays = 0.8 + 0.2 * Math.exp(-5);
  assert.match(await site.text(".panel"), new RegExp(`up\\s+${stays.toFixed(4)}[^]*Chapman–Kolmogorov`));
  await site.type("start", "1 3");
  assertNear(await site.measure("passage_time"), 0.25);
});

test("every example opens, and every panel is accessible and fits a phone", async () => {
  const site = await open(TWO_STATES, PHONE);
  for (const name of (await site.page.locator("select[name=preset] option").allInnerTexts()).slice(1).reverse()) {
    await site.choose("preset", name);
    assert.deepEqual(await site.alerts(), [], name);
    assert.match(await site.text(".sentence"), /educible/, name);
  }
  for (const panel of ["classes", "flows", "powers", "jumps", "passage", "first", "visits", "rewards", "sweep", "simulate"]) {
    await site.choose("view", `panel:${panel}`);
    assert.deepEqual(await site.violations(), [], panel);
    assert.ok(await site.page.evaluate(() => document.documentElement.scrollWidth <= 375), panel);
  }
});
