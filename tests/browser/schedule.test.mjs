import assert from "node:assert/strict";
import { test } from "node:test";
import { assertNear, open, PHONE } from "./site.mjs";

/** Its load is 2 in every period and its staff 6, on an axis that ends at 8. */
const FLAT = "#model=schedule&unit=h&opens=08:00&period=1&lambda=[8,8,8,8]&mu=4&s=6";
const SHIFTS = "#model=schedule&unit=h&opens=08:00&period=1&lambda=[8,8,8]&mu=1&s=[12,4,12]&view.within=0.25";
const PLOTS = ["load", "transient", "service", "wait", "losses", "distribution"];

const handle = (site, key) => site.page.locator(`[data-handle=${key}]`);

/** A scenario's key as the address holds it. */
async function key(site, name) {
  return new URLSearchParams((await site.fragment()).slice(1)).get(name);
}

/** Gives the pixel of a period of FLAT and a height, from where the two handles stand in the first period. */
async function pixels(site) {
  const centre = async (name) => {
    const { x, y, width, height } = await handle(site, name).boundingBox();
    return { x: x + width / 2, y: y + height / 2 };
  };
  const [load, staff] = [await centre("lambda"), await centre("s")];
  await handle(site, "s").press("ArrowRight");
  const next = await centre("s");
  return (period, height) => ({ x: load.x + period * (next.x - load.x), y: load.y + ((height - 2) / 4) * (staff.y - load.y) });
}

async function drag(site, ...points) {
  const { mouse } = site.page;
  await mouse.move(points[0].x, points[0].y);
  await mouse.down();
  for (const { x, y } of points.slice(1)) await mouse.move(x, y);
  await mouse.up();
  await site.settle();
}

test("it opens on a day with a worst time, and every example is solved", async () => {
  const site = await open();
  await site.click("Schedule");
  assert.equal(await site.page.locator("select[name=preset]").inputValue(), "Call centre");
  for (const name of (await site.page.locator("select[name=preset] option").allInnerTexts()).slice(1).reverse()) {
    await site.choose("preset", name);
    assert.match(await site.text(".sentence"), /^The worst time is \d\d:\d\d–\d\d:\d\d: /, name);
    assert.doesNotMatch(await site.text(), /NaN/, name);
    assert.ok((await site.measure("service_level")) > 0.2, name);
  }
});

test("the tiles hold what solve gives", async () => {
  const site = await open(SHIFTS);
  const scenario = { model: "schedule", period: 1, lambda: [8, 8, 8], mu: 1, s: [12, 4, 12] };
  const { periods } = await site.page.evaluate((day) => window.sojourn.solve(day, { within: 0.25 }), scenario);
  for (const measure of ["L", "Wq", "service_level"]) {
    assertNear(await site.measure(measure), periods.reduce((sum, period) => sum + period[measure], 0) / 3, 1e-6);
  }
  assert.deepEqual([await site.measure("arrivals"), await site.measure("staff_time")], [24, 28]);
});

test("a mouse paints the bars or the curve, and each stroke is one step of Undo", async () => {
  const site = await open(FLAT);
  const at = await pixels(site);
  await drag(site, at(3, 4.5));
  assert.deepEqual([await site.text(".period"), await key(site, "s")], ["11:00–12:00", "6"]);
  await drag(site, at(0, 6), at(0, 5), at(2, 1));
  assert.equal(await key(site, "s"), "[5,3,1,6]");
  // The axis would have grown at the top, and the way down would then land elsewhere.
  await drag(site, at(3, 2), at(3, 8), at(3, 5));
  assert.equal(await key(site, "lambda"), "[8,8,8,20]");
  assert.equal(await site.measure("arrivals"), 44);
  await site.click("Undo");
  assert.deepEqual([await key(site, "lambda"), await key(site, "s")], ["[8,8,8,8]", "[5,3,1,6]"]);
  await site.click("Undo");
  assert.equal(await key(site, "s"), "6");
});

test("the plot stays under the pointer while the words above it grow", async () => {
  const site = await open(FLAT, { viewport: { width: 920, height: 768 } });
  const [at, before] = [await pixels(site), await site.canvas("load").boundingBox()];
  await site.page.mouse.move(at(0, 6).x, at(0, 6).y);
  await site.page.mouse.down();
  for (const { x, y } of [at(0, 1), at(1, 5), at(2, 1), at(3, 0)]) await site.page.mouse.move(x, y);
  assert.match(await (await site.settle()).text(".remarks"), /never served/);
  assert.deepEqual(await site.canvas("load").boundingBox(), before);
});

test("a finger drags a bar on a phone", async () => {
  const site = await open(FLAT, PHONE);
  const at = await pixels(site);
  const session = await site.page.context().newCDPSession(site.page);
  for (const [type, ...touchPoints] of [["touchStart", at(1, 6)], ["touchMove", at(1, 4)], ["touchMove", at(1, 3)], ["touchEnd"]]) {
    await session.send("Input.dispatchTouchEvent", { type, touchPoints });
  }
  assert.equal(await key(await site.settle(), "s"), "[6,3,6,6]");
});

test("the keyboard changes a period, carries a value along, and hears it", async () => {
  const site = await open(FLAT);
  for (const press of ["ArrowRight", "ArrowDown", "ArrowDown", "Shift+ArrowRight"]) await handle(site, "s").press(press);
  assert.equal(await handle(site, "s").getAttribute("aria-valuetext"), "10:00–11:00: 4 on duty");
  assert.equal(await key(site, "s"), "[6,4,4,6]");
  for (const press of ["End", "PageUp"]) await handle(site, "lambda").press(press);
  assert.equal(await handle(site, "lambda").getAttribute("aria-valuetext"), "11:00–12:00: 9 arrivals an hour");
  await site.type("period-s", "-1");
  assert.match((await site.alerts())[0], /whole number/);
  await site.type("period-s", 0);
  assert.match(await site.text(".reading"), /the mean wait is infinite.*Nobody is on duty in 11:00–12:00/s);
});

test("sliders scale the day, and an edit folds a scaled formula into a list", async () => {
  const site = await open("#model=schedule&period=1&periods=2&lambda=a t&params.a=4&mu=2&s=[2,4]");
  await site.slide("lambda", 12);
  await site.slide("s", 8);
  assert.deepEqual([await key(site, "lambda"), await site.measure("arrivals"), await site.measure("staff_time")], ["a t", 16, 12]);
  await site.type("period-lambda", 1);
  assert.deepEqual([await key(site, "lambda"), await key(site, "lambda_scale"), await key(site, "params.a")], ["[1,12]", null, null]);
});

test("the periods can be changed, and a count typed on the way loses nothing", async () => {
  const site = await open(SHIFTS);
  await site.page.locator("summary", { hasText: "The day" }).click();
  for (const count of [1, 5]) await site.type("periods", count);
  assert.equal(await key(site, "s"), "[12,4,12,12,4]");
  await site.type("period", "30 min");
  await site.type("opens", "22:30");
  assert.equal(await site.text(".period"), "22:30–23:00");
  await site.choose("repeat", "true");
  await site.type("lambda", 40);
  assert.match(await site.text(".sentence"), /never settles/);
});

test("the rule at the end of a shift changes the day, and a link or another unit keeps it", async () => {
  const site = await open(SHIFTS);
  const finishing = await site.measure("service_level");
  await site.choose("shift_end", "requeue");
  const [level, wait] = [await site.measure("service_level"), await site.measure("Wq")];
  assert.ok(level < finishing - 0.05, `${level} against ${finishing}`);
  await site.type("time", "09:20");
  await site.choose("unit", "min");
  const again = await open(await site.fragment());
  assertNear(await again.measure("service_level"), level, 1e-6);
  assertNear(await again.measure("Wq"), 60 * wait, 1e-6);
  assert.match(await again.canvas("distribution").getAttribute("aria-label"), /At 09:20 /);
});

test("a pin stays in every plot and in the exports, and can be gone back to", async () => {
  const site = await open(`${SHIFTS}&theta=1`);
  await site.click("Pin");
  await site.slide("s", 18);
  const again = await open(await site.fragment());
  for (const plot of PLOTS) assert.match(await again.text(`[data-figure=${plot}] .legend`), /Pin A/, plot);
  await again.click("Table and export: Service level");
  assert.match(String(await again.saved("Save CSV")), /"Pin A \(.*\r\n"08:00–09:00",/s);
  await again.page.keyboard.press("Escape");
  await again.click("What if");
  assert.match(await again.text(".panel"), /Pin A.*28\.00\s+−33\.3%/s);
  await again.page.locator(".pins .recall").click();
  assert.equal(await (await again.settle()).measure("staff_time"), 28);
});

test("a queue opens as a flat day that settles on its steady state", async () => {
  const site = await open("#lambda=2&mu=1.5&s=3&K=10&discipline=lcfs");
  const steady = await site.measure("L");
  await site.page.locator("summary", { hasText: "Customers" }).click();
  await site.click("Open as a flat day");
  assert.match(await site.text(".notice"), /now served in order of arrival/);
  await site.page.locator("summary", { hasText: "The day" }).click();
  await site.choose("repeat", "true");
  assertNear(await site.measure("L"), steady, 1e-6);
});

test("another shape of service is simulated, and says so", async () => {
  const site = await open(`${SHIFTS}&service.kind=deterministic`);
  assert.equal(await site.text("[data-figure=service] .method"), "simulated");
  assert.match(await site.text("[data-measure=Wq]"), /±/);
});

test("a week of five-minute periods is drawn, tabled and saved", async () => {
  const site = await open("#model=schedule&unit=min&period=5&periods=2016&lambda=2+sin(t/229)&mu=0.25&s=13&theta=0.2");
  assert.match(await site.text(".sentence"), /^The worst time is Day \d /);
  await site.click("By period");
  await site.click("Later");
  assert.match(await site.text(".by-period"), /Day 1 08:00–08:05/);
  assert.equal(String(await site.saved("Save CSV")).trim().split("\n").length, 2017);
});

test("a plain number keeps the unit that its field showed, and a new target starts from the time given", async () => {
  const site = await open("#model=schedule&unit=h&period=30 min&lambda=[80,90]&mu=6 min&s=12&view.within=20 s");
  await site.page.locator("summary", { hasText: "The day" }).click();
  for (const [name, text] of [["within", "30"], ["mu-mean", "12.25"], ["mu-mean", "5"], ["period", "15"], ["opens", "8am"]]) await site.type(name, text);
  await site.choose("target", "answer");
  const keys = await Promise.all(["view.max_answer", "mu", "period"].map((name) => key(site, name)));
  assert.deepEqual([...keys, await site.text(".period")], ["30 s", "5 min", "15 min", "08:00–08:15"]);
  assert.match(await site.text(".sentence"), /speed of answer/);
});

test("solve reads the times of an ask in the scenario's unit", async () => {
  const site = await open();
  const [typed, plain] = await site.page.evaluate(() => Promise.all(["15 min", 0.25].map(async (within) => {
    const day = { model: "schedule", unit: "h", period: 1, lambda: [6, 10], mu: 2, s: [4, 5] };
    return (await window.sojourn.solve(day, { within })).total.service_level;
  })));
  assert.ok(typed === plain && plain > 0.8 && plain < 1, `${typed} against ${plain}`);
});
