// A typed question gets one number, which follows the sliders and shows on its plot.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertNear, open } from "./site.mjs";

const MM1 = "#lambda=4&mu=5&s=1&K=inf";
const SMALL = { viewport: { width: 360, height: 640 }, hasTouch: true };

const raw = (site) => site.page.locator("[data-answer=question]").getAttribute("data-value");
const answer = async (site) => Number.parseFloat(await raw(site));
const figure = (site, plot) => site.text(`[data-figure="${plot}"]`);
const linked = async (site) => new URLSearchParams((await site.fragment()).slice(1)).get("view.question");

async function ask(site, question) {
  await site.type("question", question);
  return answer(site);
}

/** Whether nothing covers or cuts off the middle and the lower edge of an element. */
function isInView(locator) {
  return locator.evaluate((element) => {
    const { left, top, width, height } = element.getBoundingClientRect();
    return [0.5, 0.9].every((down) => element.contains(document.elementFromPoint(left + width / 2, top + down * height)));
  });
}

test("the answer follows the slider, is shaded and named on its plot, and stays in the link", async () => {
  const site = await open(MM1);
  const [plain, waits] = [await site.picture("distribution"), await site.picture("wait")];
  assertNear(await ask(site, "P(N > 5)"), 0.8 ** 6);
  assert.match(await site.text(".question"), /0\.2621[^]*exact[^]*share of time with 6 or more in the system/);
  assert.match(await figure(site, "distribution"), /P\(N > 5\) = 0\.2621/);
  assert.notEqual(await site.picture("distribution"), plain);
  assert.equal(await site.picture("wait"), waits);
  await site.slide("lambda", 2);
  assertNear(await answer(site), 0.4 ** 6);
  assertNear(await answer(await open(await site.fragment())), 0.4 ** 6);
  await site.slide("lambda", 4);
  await site.type("question", "");
  assert.deepEqual([await raw(site), await linked(site), await site.picture("distribution")], ["", null, plain]);
});

test("waits, percentiles and moments in time agree with solve", async () => {
  const scenario = { lambda: 4, mu: 1.5, s: 3, K: 10, theta: 0.2, unit: "min" };
  const site = await open(`#${new URLSearchParams(scenario)}&view.start=4`);
  const solved = await site.page.evaluate(
    (scenario) => window.sojourn.solve(scenario, { waits: [0.5], quantiles: [0.95], times: [2], states: [3], start: 4 }),
    scenario,
  );
  assertNear(await ask(site, "wait longer than 30 s"), solved.wait_tail[0]);
  assert.match(await figure(site, "wait"), /P\(wait > 30 s\) = /);
  assertNear(await ask(site, "p95 wait"), solved.wait_quantiles[0]);
  assertNear(await ask(site, "P(N(2 min) = 3)"), solved.pi_t[0][0]);
  assert.match(await site.text(".question"), /starting from N = 4/);
  assert.match(await figure(site, "distribution"), /Distribution at time 2 min/);
  assertNear(await ask(site, "E[N]"), await site.measure("L"));
});

test("an example is one click away, and fits the unit", async () => {
  const site = await open("#lambda=20&mu=12&s=2&K=inf&unit=h");
  await site.page.getByRole("button", { name: /^P\(wait > \d+ min\)$/ }).click();
  await site.settle();
  const minutes = Number((await site.field("question").inputValue()).match(/\d+/)[0]);
  assertNear(await answer(site), (await site.measure("p_wait")) * Math.exp((-4 * minutes) / 60));
  await site.page.locator(".question").getByRole("button", { name: "Examples" }).click();
  assert.deepEqual(await site.violations(), []);
  await site.click("P(N = 0)");
  assertNear(await answer(site), 1 / 11);
});

test("what cannot be read gets its cure, and loses nothing", async () => {
  const site = await open(`${MM1}&view.question=P(N=0)`);
  await site.type("question", "P(Z > <b>5</b>)");
  assert.match((await site.alerts()).join(), /Ask a question: .* is not known here\. Ask about N/);
  assert.deepEqual([await site.field("question").inputValue(), await raw(site), await linked(site)], ["P(Z > <b>5</b>)", "", "P(N=0)"]);
  await site.field("question").press("Escape");
  await site.settle();
  assertNear(await answer(site), 0.2);
  const broken = await open(`${MM1}&view.question=P(N > many)`);
  assert.match((await broken.alerts()).join(), /Put a number in place of “many”/);
});

test("a unit needs a model with one, and a change of unit keeps the meaning", async () => {
  const site = await open(MM1);
  await site.type("question", "P(wait > 30 s)");
  assert.match((await site.alerts()).join(), /Choose a time unit first/);
  await site.choose("unit", "min");
  assertNear(await answer(site), 0.8 * Math.exp(-0.5));
  const before = await ask(site, "P(wait > 2)");
  await site.choose("unit", "s");
  assert.equal(await site.field("question").inputValue(), "P(wait > 120)");
  assertNear(await answer(site), before);
  await site.click("Undo");
  assert.equal(await site.field("question").inputValue(), "P(wait > 2)");
});

test("an unstable queue says why it has no answer, and nothing jumps", async () => {
  const site = await open(`${MM1}&view.question=P(N>5)`);
  const height = async () => (await site.page.locator(".question").boundingBox()).height;
  const before = await height();
  await site.slide("lambda", 6);
  assert.deepEqual([await raw(site), await height()], ["", before]);
  assert.match(await site.text(".question"), /No long-run answer.*grows without end/);
  assert.doesNotMatch(await figure(site, "distribution"), /P\(N > 5\)/);
  assert.ok((await ask(site, "E[N(50)]")) > 50);
});

test("a simulated answer has its interval, and agrees with its tile", async () => {
  const site = await open("#lambda=1.5&mu=1&s=2&K=6&discipline=sjf&view.question=E[N]");
  assertNear(await answer(site), await site.measure("L"));
  assert.match(await site.text(".question"), /± [^]*simulated/);
});

test("a question about millions is answered at once", async () => {
  const site = await open("#lambda=0.999999&mu=1&s=1&K=inf&view.question=P(N > 5,000,000)");
  assertNear(await answer(site), 0.999999 ** 5_000_001, 1e-8);
  assert.ok((await ask(site, "P(N > 1e12)")) === 0);
  assert.match(await figure(site, "distribution"), /< 10⁻³⁰⁰ \(off to the right\)/);
});

test("the other tabs answer too", async () => {
  const process = await open("#model=birth-death&birth=3&death=n&view.question=P(N≤1)");
  assertNear(await answer(process), 4 * Math.exp(-3));
  const chain = await open('#model=ctmc&matrix=[[-1,1],[4,-4]]&labels=["Up","Down"]&view.question=P(X = Down)');
  assertNear(await answer(chain), 0.2);
  await chain.type("start", "Down");
  assertNear(await ask(chain, "P(X(0.3) = Up)"), 0.8 - 0.8 * Math.exp(-1.5));
  const arrivals = await open("#model=renewal&lambda=2&view.topic=poisson&view.window=1.5&view.question=P(N = 3)");
  assertNear(await answer(arrivals), 4.5 * Math.exp(-3));
  assertNear(await ask(arrivals, "P(interval > 1)"), Math.exp(-2));
  assert.match(await figure(arrivals, "count"), /Length of an interval[^]*P\(interval > 1\) = 0\.1353/);
  await arrivals.click("Returns of a chain");
  await arrivals.click("Exponential");
  assert.match(await figure(arrivals, "memory"), /P\(interval > 1\) = 0\.1353/);
});

test("a question brings its plot to the stage, and a phone opens on both", async () => {
  const site = await open(`${MM1}&view.plot=sweep`);
  await ask(site, "median wait");
  assert.match(await site.fragment(), /view\.plot=wait/);
  const phone = await open(`${MM1}&view.question=P(wait > 1)`, SMALL);
  assert.ok(await isInView(phone.page.locator("[data-answer=question]")));
  assert.ok((await phone.canvas("wait").boundingBox()).height >= 150);
  await ask(phone, "P(N = 0)");
  assert.ok((await phone.canvas("distribution").boundingBox()).height >= 150);
});

test("a presented page shows the answer with the λ slider", async () => {
  const site = await open("#lambda=4&mu=1.5&s=3&K=10&view.present=on&view.question=P(wait > 1 | wait > 0)");
  assert.ok(await isInView(site.slider("lambda")));
  assert.ok(await isInView(site.page.locator("[data-answer=question]")));
});
