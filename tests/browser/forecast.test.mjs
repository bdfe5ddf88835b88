// A schedule's demand from a pasted forecast, or from a formula.
import assert from "node:assert/strict";
import { test } from "node:test";
import { open, PHONE } from "./site.mjs";

const DAY = "#model=schedule&unit=h&period=1&lambda=[6,10,3]&mu=12&s=2&theta=5 min&lambda_scale=2";
const FORECAST = "Interval\tCalls\tAHT (s)\tAgents\n08:00\t120\t200\t16\n08:30\t150\t180\t19\n09:00\t90\t240\t14";

const keys = async (site) => Object.fromEntries(new URLSearchParams((await site.fragment()).slice(1).replaceAll("+", "%2B")));
const canUse = (site) => site.page.getByRole("button", { name: "Use this forecast" }).isEnabled();

async function write(site, text) {
  await site.page.locator("textarea[name=forecast]").fill(text);
  await site.settle();
}

async function openFile(site, buffer) {
  await site.page.locator("input[name=forecast-file]").setInputFiles({ name: "forecast.csv", mimeType: "text/csv", buffer });
  await site.settle();
}

for (const [screen, options] of [["a laptop", {}], ["a phone", PHONE]]) {
  test(`on ${screen} a forecast is shown, used and undone in one step`, async () => {
    const site = await open(DAY, options);
    const before = await keys(site);
    await site.click("Paste or open a forecast…");
    await write(site, FORECAST);
    assert.match(await site.text("dialog"), /3 periods of 30 min, 08:00–09:30, with 360 arrivals[^]*08:30–09:00\s+150\s+180 s/);
    assert.deepEqual(await site.violations(), []);
    await site.click("Use this forecast");
    const { lambda, mu, s, opens, period, theta, lambda_scale: scale } = await keys(site);
    assert.deepEqual([lambda, mu, s, opens, period, theta, scale], ["[240,300,180]", "[18,20,15]", "[16,19,14]", "08:00", "30 min", "5 min", undefined]);
    await site.click("Undo");
    assert.deepEqual(await keys(site), before);
  });
}

test("bad rows are named as text, and change nothing", async () => {
  const site = await open(DAY);
  await site.click("Paste or open a forecast…");
  await write(site, FORECAST.replace("150", "<b>lots</b>").replace("09:00", "9:6O"));
  assert.match((await site.alerts()).join(), /Nothing has changed[^]*Line 4: “9:6O” is not a time[^]*Line 3: “<b>lots<\/b>”/);
  assert.equal(await canUse(site), false);
  await openFile(site, Buffer.from("PK\x03\x04"));
  assert.match((await site.alerts()).join(), /workbook.*CSV/);
  await site.click("Close");
  assert.equal((await keys(site)).lambda, "[6,10,3]");
});

test("a wrong guess is changed from a list that keeps the focus, and missing staff are supplied", async () => {
  const site = await open(DAY);
  await site.click("Paste or open a forecast…");
  await write(site, "8\t10\t15\n9\t20\t15");
  await site.choose("staff-column", "none");
  await site.page.locator("select[name=handling-column]").focus();
  await site.choose("handling-column", "Column 3 (15…)");
  assert.equal(await site.page.evaluate(() => document.activeElement.name), "handling-column");
  assert.match(await site.text("dialog"), /taken as minutes[^]*has no staff/);
  await site.click("Use this forecast");
  const { lambda, mu, s } = await keys(site);
  assert.deepEqual([lambda, mu, s], ["[10,20]", "15 min", "[4,7]"]);
});

test("a forecast may be pasted or dropped on the tab, and only there", async () => {
  const site = await open(DAY);
  const send = async (kind) => {
    await site.page.evaluate(([name, text]) => {
      const data = new DataTransfer();
      data.setData("text/plain", text);
      data.items.add(new File([text], "forecast.txt"));
      const details = { bubbles: true, cancelable: true, clipboardData: data, dataTransfer: data };
      document.querySelector("main").dispatchEvent(name === "paste" ? new ClipboardEvent(name, details) : new DragEvent(name, details));
    }, [kind, FORECAST]);
    await site.settle();
  };
  for (const kind of ["paste", "drop"]) {
    await send(kind);
    assert.equal(await canUse(site), true);
    await write(site, "");
    await site.click("Close");
  }
  await site.page.evaluate(() => (location.hash = "lambda=1&mu=2"));
  await site.settle();
  await send("paste");
  assert.equal(await site.page.locator("dialog").count(), 0);
});

test("a week of five-minute periods opens from a large UTF-16 file, and one period more is refused", async () => {
  const row = (_, at) => `${new Date(Date.UTC(2024, 2, 4, 0, 5 * at)).toISOString()};Kundendienst Süd, Privatkunden;1,5\r\n`;
  const file = (length) => Buffer.from(`\ufeffZeit;Team;Anrufe\r\n${Array.from({ length }, row).join("")}`, "utf16le");
  const site = await open(DAY);
  await site.click("Paste or open a forecast…");
  await openFile(site, file(2017));
  assert.match((await site.alerts()).join(), /The limit is 2,016 periods/);
  await openFile(site, file(2016));
  assert.match(await site.text("dialog"), /2016 periods of 5 min, Day 1 00:00 to .* with 3024 arrivals/);
  await site.click("Use this forecast");
  assert.deepEqual(JSON.parse((await keys(site)).lambda), Array(2016).fill(18));
});

test("a typed formula replaces the list, and its names become sliders", async () => {
  const site = await open(DAY);
  await site.click("Type a formula…");
  await site.type("formula", "5");
  await site.type("formula", "2h");
  assert.equal(await site.field("h").inputValue(), "1");
  await site.type("formula", "a + b t");
  await site.type("b", 4);
  const { lambda, periods, "params.a": a, "params.b": b, lambda_scale: scale } = await keys(site);
  assert.deepEqual([lambda, periods, a, b, scale], ["a + b t", "3", "1", "4", undefined]);
  await site.type("formula", "a - b t");
  assert.match((await site.alerts()).join(), /negative at t/);
  await site.type("formula", "a + (b");
  assert.match((await site.alerts()).join(), /At character/);
  assert.equal((await keys(site)).lambda, "a + b t");
});

test("a wave starts about the present mean", async () => {
  const site = await open(DAY);
  await site.click("Type a formula…");
  await site.click("Start from a wave");
  assert.deepEqual(await Promise.all(["formula", "a", "b"].map((name) => site.field(name).inputValue())), ["a − b cos(2π t/3)", "13", "6.5"]);
});
