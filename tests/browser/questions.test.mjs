// A person's own question, typed as they would say it, gets the right answer.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertNear, open, server } from "./site.mjs";

const answer = (site) => site.page.locator("[data-answer=size]").getAttribute("data-value");
const value = (site, name) => site.field(name).inputValue();

test("a call centre typed into the bare page needs 32 agents, and K is lifted for it", async () => {
  const site = await open();
  await site.type("lambda", "400 an hour");
  await site.type("mu-mean", "4.5 min");
  await site.page.getByText("Customers", { exact: true }).click();
  await site.type("theta-mean", "2 min");
  await site.click("Size it");
  await site.choose("target", "service");
  await site.type("min_served", "80/20");
  assert.deepEqual([await value(site, "min_served"), await value(site, "within"), await answer(site)], ["80", "20 s", "32"]);
  assert.match(await site.text(".sizing"), /32 servers answer 83% within 20 s[^]*room for 10 is too small/);
  await site.click("Lift K and apply");
  assert.equal(await value(site, "kendall"), "M/M/32+M");
  await site.choose("unit", "s");
  assert.equal(await answer(site), "32");
});

test("a share is read as meant, or questioned", async () => {
  const site = await open("#unit=min&lambda=200/h&mu=3min&s=11&view.panel=size&view.target=service&view.within=20s&view.min_served=0.8");
  assert.deepEqual([await value(site, "min_served"), await answer(site)], ["80", "14"]);
  await site.type("min_served", "0.95");
  assert.deepEqual([await value(site, "min_served"), await answer(site)], ["95", "16"]);
  await site.choose("target", "block");
  await site.type("max_block", "0.05");
  assert.match((await site.alerts()).join(), /5% or 0\.05%/);
  await site.type("max_block", "0.05%");
  assert.deepEqual([await site.alerts(), await value(site, "max_block")], [[], "0.05"]);
});

test("a target refused for want of a unit is read once there is one", async () => {
  const site = await open("#lambda=200&mu=20&s=11&view.panel=size&view.target=service");
  await site.type("min_served", "80/20");
  assert.match((await site.alerts()).join(), /no time unit/);
  await site.choose("unit", "h");
  assert.deepEqual([await site.alerts(), await value(site, "within"), await answer(site)], [[], "20 s", "14"]);
});

test("changing the unit converts the model, the pins and the question", async () => {
  const site = await open("#lambda=400&mu=30&s=15&unit=h&view.panel=size&view.horizon=2");
  await site.click("Pin");
  const [wait, servers] = [await site.measure("W"), await answer(site)];
  await site.choose("unit", "min");
  assertNear(await site.measure("W"), 60 * wait);
  assert.deepEqual([await value(site, "horizon"), await value(site, "max_wait"), await answer(site)], ["120", "6", servers]);
  assert.match(await site.text(".pins"), /λ 6\.667/);
  await site.choose("unit", "h");
  assert.equal(await value(site, "lambda"), "400");
});

test("the unit converts on the other tabs too", async () => {
  for (const [fragment, measure, factor] of [
    ["#model=birth-death&birth=a/(n+1)&death=2&params.a=6", "L", 1],
    ["#model=ctmc&matrix=,a;4,&params.a=2", "passage_time", 60],
  ]) {
    const site = await open(`${fragment}&unit=h`);
    const before = await site.measure(measure);
    await site.choose("unit", "min");
    assertNear(await site.measure(measure), factor * before);
  }
});

test("a rate typed with a unit sets one, and a unit in a cell never becomes a slider", async () => {
  const site = await open("#lambda=1&mu=20");
  const unit = () => site.page.locator("select[name=unit]").inputValue();
  await site.type("lambda", "15 per hour");
  assert.deepEqual([await unit(), await site.measure("rho")], ["h", 0.75]);
  await site.click("Markov chain");
  await site.page.locator('[data-cell="0 1"]').fill("3/year");
  await site.page.keyboard.press("Enter");
  await site.settle();
  assert.deepEqual([await unit(), await site.slider("year").count()], ["day", 0]);
});

test("a service time is given as a problem states it", async () => {
  // Each has a mean of 4 and a variance of 3, so by Pollaczek–Khinchine Wq = 0.2 × 19 / (2 × 0.2).
  const site = await open("#lambda=0.2&mu=1&service.kind=gamma&service.scv=2");
  await site.type("service-mean", "4 min");
  await site.type("service-sd", String(Math.sqrt(3)));
  assertNear(await site.measure("Wq"), 9.5);
  await site.type("mu", 1);
  await site.choose("service", "uniform");
  await site.type("service-max", 7);
  await site.type("service-min", "60 s");
  assertNear(await site.measure("Wq"), 9.5);
  await site.type("mu", 1);
  await site.choose("service", "empirical");
  await site.page.locator("textarea").fill("Minutes\tProbability\n3\t75%\n7\t25%");
  await site.click("Use their mean");
  assertNear(await site.measure("Wq"), 9.5);
});

test("what is left out of a pasted column is said", async () => {
  const site = await open("#lambda=0.5&mu=1&service.kind=empirical&service.values=[1,2]");
  await site.page.locator("textarea").fill(",seconds\n0,140\n1,N/A\n2,245\n3,35\n");
  await site.settle();
  assertNear(await site.measure("Wq"), 0.6875);
  assert.match(await site.text("[data-shape=service]"), /3 values, with mean 140 s[^]*N\/A/);
});

test("a plot whose simulated part is doubtful says so, though the tiles are exact", async () => {
  const site = await open("#lambda=0.999&mu=1&discipline=ps&service=deterministic");
  assert.equal(await site.text(".remarks .method"), "exact");
  await site.page.locator("[data-figure=wait]").getByRole("button", { name: /^Caution/ }).click();
  assert.match(await site.text("dialog .caution"), /too short/);
  await site.visit(`${server.url}#lambda=0.5&mu=1&discipline=ps&service=deterministic`);
  assert.equal(await site.page.locator("[data-figure=wait] .doubt").count(), 0);
});

test("a wait in hours is shown whole, with its unit, on a projector and a phone", async () => {
  for (const width of [1366, 375]) {
    const { page } = await open("#lambda=400&mu=13.333&s=3&K=10&theta=30&unit=h", { viewport: { width, height: 768 } });
    const clipped = await page.$$eval(".tiles, .tile .number", (parts) => parts.filter((part) => part.scrollWidth > part.clientWidth).length);
    assert.equal(clipped, 0, `at ${width} px`);
    assert.match(await page.textContent("[data-measure=Wq] .number"), /0\.02728\s*h/);
  }
});
