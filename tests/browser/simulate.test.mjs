import assert from "node:assert/strict";
import { test } from "node:test";
import { open, PHONE } from "./site.mjs";

const PANEL = "#lambda=4&mu=1.5&s=3&K=10&view.panel=simulate";
// Under reduced motion a run starts paused, so every reading is repeatable.
const CALM = { reducedMotion: "reduce" };

async function progress(site) {
  const { clock, count } = await site.page.locator(".transport").evaluate((element) => ({ ...element.dataset }));
  return { clock: Number(clock), count: Number(count) };
}

const stage = (site) => site.page.locator(".animation canvas").evaluate((canvas) => canvas.toDataURL());

async function press(site, name, times = 1) {
  for (let done = 0; done < times; done++) {
    await site.page.locator(".transport").getByRole("button", { name, exact: true }).click();
    await site.settle();
  }
  return progress(site);
}

/** The numbers in the row of a table that has this heading. */
async function row(site, heading) {
  const cells = site.page.locator(".watching tr", { has: site.page.getByRole("rowheader", { name: heading, exact: true }) });
  return (await cells.locator("td").allInnerTexts()).map((text) => text.split("±").map(Number.parseFloat));
}

test("a run plays, pauses and steps", async () => {
  const site = await open(`${PANEL}&view.speed=8`);
  await site.page.waitForFunction(() => document.querySelector(".transport").dataset.count > 5);
  const paused = await press(site, "Pause");
  await site.page.waitForTimeout(400);
  assert.deepEqual(await progress(site), paused);
  assert.ok((await press(site, "Step")).clock > paused.clock);
  const before = await stage(site);
  await press(site, "Play");
  await site.page.waitForFunction((count) => document.querySelector(".transport").dataset.count > count + 3, paused.count);
  assert.notEqual(await stage(site), before);
});

test("a restart and a link replay the run of their seed", async () => {
  const site = await open(PANEL, CALM);
  assert.deepEqual(await progress(site), { clock: 0, count: 0 });
  const first = await press(site, "Skip ahead");
  await site.type("seed", 77);
  const [second, picture] = [await press(site, "Skip ahead"), await stage(site)];
  assert.ok(second.count === 100 && second.clock !== first.clock);
  await press(site, "Restart");
  assert.deepEqual(await press(site, "Skip ahead"), second);

  const linked = await open(await site.fragment(), CALM);
  assert.deepEqual(await press(linked, "Skip ahead"), second);
  assert.deepEqual(await row(linked, "W"), await row(site, "W"));
  assert.notEqual(picture, await stage(await open(PANEL, CALM)));
});

test("the estimates settle on the exact values, and follow a slider without a restart", async () => {
  const site = await open(PANEL, CALM);
  for (const lambda of [4, 6]) {
    const before = await progress(site);
    await site.slide("lambda", lambda);
    assert.deepEqual(await progress(site), before);
    await press(site, "Skip ahead", lambda === 4 ? 3 : 1);
    const [[mean, halfWidth], [exact]] = await row(site, "L");
    assert.ok(Math.abs(exact - (await site.measure("L"))) < 0.01);
    assert.ok(Math.abs(mean - exact) < 2 * halfWidth && halfWidth < 0.1 * exact, `${mean} ± ${halfWidth} against ${exact}`);
  }
});

test("arrivals see time averages only while they are Poisson", async () => {
  const site = await open("#lambda=0.8&mu=1&view.panel=simulate&view.watch=arrivals", CALM);
  const gap = async () => (await row(site, "Every server busy")).map(([mean]) => mean).reduce((a, b) => a - b);
  await press(site, "Skip ahead", 3);
  assert.ok(Math.abs(await gap()) < 0.02);
  await site.click("Make arrivals regular");
  await press(site, "Skip ahead");
  assert.ok(Math.abs((await gap()) - 0.171) < 0.02);
});

test("Little's area is the same by time and by customer", async () => {
  const site = await open(`${PANEL}&theta=0.5&view.watch=little`, CALM);
  await press(site, "Skip ahead");
  const [byTime, byCustomer] = (await site.page.locator(".sum").allInnerTexts()).map((text) => text.split("= ").at(-1));
  assert.ok(Number(byTime) > 10 && byTime === byCustomer, `${byTime} and ${byCustomer}`);
});

test("the slice of an ensemble follows its scrubber", async () => {
  const site = await open(`${PANEL}&view.watch=paths`, CALM);
  const before = await site.picture("slice");
  await site.slide("slice", 3);
  assert.notEqual(await site.picture("slice"), before);
  assert.match(await site.text("[data-figure=slice] .legend"), /exact π\(t\)/);
});

test("disciplines are compared, and one can be chosen", async () => {
  const site = await open("#lambda=0.7&mu=1&view.panel=simulate&view.watch=disciplines", CALM);
  const [first, last] = [await row(site, "First come, first served"), await row(site, "Last come, first served")];
  assert.ok(Math.abs(first[0][0] - last[0][0]) < 0.2 && last[1][0] > 2 * first[1][0]);
  await site.click("Shortest remaining time");
  assert.match(await site.fragment(), /discipline=srpt/);
});

test("a bad seed and a queue too large to watch are explained", async () => {
  const site = await open("#lambda=900000&mu=1&s=1000000&view.panel=simulate");
  assert.match(await site.text(".ending"), /30,000/);
  await site.type("lambda", 2);
  await site.page.waitForFunction(() => document.querySelector(".transport").dataset.count > 0);
  await site.type("seed", "-3");
  assert.match((await site.alerts())[0], /^Seed/);
});

test("every view is accessible, and fits a phone", async () => {
  const site = await open(PANEL, { ...PHONE, ...CALM });
  await press(site, "Skip ahead");
  for (const view of ["Settling", "What arrivals see", "Little’s law", "Many paths", "Disciplines"]) {
    await site.click(view);
    assert.deepEqual(await site.violations(), [], view);
    assert.ok(await site.page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), view);
  }
});

test("a token walks until it is absorbed, or else is drawn beside π", async () => {
  const site = await open("#model=dtmc&matrix=[[0.5,0.5],[0,1]]&view.panel=simulate", CALM);
  await press(site, "Skip ahead");
  assert.match(await site.text(".ending"), /absorbed/);

  const ladder = await open("#model=birth-death&birth=3/(n%2B1)&death=1&view.panel=simulate", CALM);
  const before = await ladder.picture("walk-shares");
  assert.equal((await press(ladder, "Skip ahead", 2)).count, 1000);
  assert.notEqual(await ladder.picture("walk-shares"), before);
  assert.match(await ladder.text("[data-figure=walk-shares] .legend"), /exact π/);
  assert.deepEqual(await ladder.violations(), []);
});
