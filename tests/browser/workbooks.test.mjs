// A workbook opens wherever a matrix or a forecast does.
import assert from "node:assert/strict";
import { test } from "node:test";
import { open, PHONE } from "./site.mjs";
import { workbook } from "./workbook.mjs";

const CHAIN = "#model=ctmc&matrix=,1;4,";
const DAY = "#model=schedule&unit=h&period=1&lambda=[6,10,3]&mu=12&s=2";
const WEATHER = [["", "sun", "<b>rain"], ["sun", { percent: 0.93 }, { percent: 0.07 }], ["<b>rain", { percent: 0.5 }, { percent: 0.5 }]];
const calls = (...counts) => [["Time", "Calls", "AHT"], ...counts.map((count, at) => [{ clock: (16 + at) / 48 }, count, { minutes: 180 / 86_400 }])];

const keys = async (site) => Object.fromEntries(new URLSearchParams((await site.fragment()).slice(1)));

async function choose(site, name, buffer) {
  await site.page.locator(`input[name=${name}]`).setInputFiles({ name: "book.xlsx", mimeType: "application/octet-stream", buffer });
  await site.settle();
}

test("a workbook's only sheet of percentages becomes a chain", async () => {
  const site = await open(CHAIN);
  await site.click("Paste or open…");
  await choose(site, "matrix-file", workbook({ Weather: WEATHER }));
  const { model, labels } = await keys(site);
  assert.deepEqual([model, labels], ["dtmc", '["sun","<b>rain"]']);
  assert.match(await site.page.locator('[data-cell="0 1"]').inputValue(), /^(7%|0\.07)$/);
});

test("of several sheets the guess is shown, and an empty one leaves the others on offer", async () => {
  const site = await open(CHAIN);
  await site.click("Paste or open…");
  await choose(site, "matrix-file", workbook({ Blank: [], Weather: WEATHER, Pump: [[-2, 2], [3, -3]] }));
  assert.equal(await site.page.locator("select[name=sheet]").inputValue(), "Weather");
  assert.equal((await keys(site)).matrix, ",1;4,");
  assert.deepEqual(await site.violations(), []);
  await site.choose("sheet", "Blank");
  assert.match((await site.alerts()).join(), /“Blank” is empty/);
  await site.choose("sheet", "Pump");
  await site.click("Use this matrix");
  assert.equal((await keys(site)).matrix, "[[-2,2],[3,-3]]");
});

test("on a phone a dropped forecast keeps its times, and another sheet can be chosen", async () => {
  const site = await open(DAY, PHONE);
  await site.page.evaluate((bytes) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array(bytes)], "week.xlsx"));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, [...workbook({ Monday: calls(120, 150, 90), Tuesday: calls(10, 20) })]);
  await site.settle();
  assert.match(await site.text("dialog"), /3 periods of 30 min, 08:00–09:30, with 360 arrivals/);
  await site.choose("sheet", "Tuesday");
  await site.click("Use this forecast");
  const { lambda, mu, opens } = await keys(site);
  assert.deepEqual([lambda, mu, opens], ["[20,40]", "3 min", "08:00"]);
});

test("a damaged workbook changes nothing, and typing puts a workbook's sheets away", async () => {
  const site = await open(DAY);
  const book = workbook({ Monday: calls(1, 2), Tuesday: calls(3, 4) });
  await site.click("Paste or open a forecast…");
  await choose(site, "forecast-file", book.subarray(0, 400));
  assert.match((await site.alerts()).join(), /Nothing has changed[^]*damaged/);
  await choose(site, "forecast-file", book);
  assert.equal(await site.page.locator("select[name=sheet]").count(), 1);
  await site.page.locator("textarea[name=forecast]").fill("8:00,5\n9:00,6");
  await site.settle();
  assert.equal(await site.page.locator("select[name=sheet]").count(), 0);
});
