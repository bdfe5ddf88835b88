// What the plots share: round values, chosen states and times, tables and exports.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertNear, open } from "./site.mjs";

const PHONE = { viewport: { width: 340, height: 640 }, hasTouch: true };
const legend = (site, plot) => site.text(`[data-figure=${plot}] .legend`);

/** The rows of a plot's CSV, each as its cells. */
async function table(site, title) {
  await site.click(`Table and export: ${title}`);
  const text = String(await site.saved("Save CSV"));
  await site.click("Close");
  return text.trim().split("\r\n").map((line) => line.match(/("[^"]*"|[^,]*)(,|$)/g).map((cell) => cell.replace(/^"|"?,?$/g, "")));
}

test("a pointer and the arrow keys land on round values, and a script or typing on any", async () => {
  const site = await open("#lambda=4&mu=1.5&s=3&K=10");
  const { x, y, height } = await site.slider("lambda").boundingBox();
  await site.page.mouse.move(x + 60, y + height / 2);
  await site.page.mouse.down();
  for (let pixel = 61; pixel < 120; pixel += 7) {
    await site.page.mouse.move(x + pixel, y + height / 2);
    assert.match(await site.field("lambda").inputValue(), /^\d(\.\d)?$/);
  }
  await site.page.mouse.up();
  await site.slide("lambda", 4.13);
  assert.equal(await site.field("lambda").inputValue(), "4.13");
  await site.type("lambda", "4.127");
  assert.equal(await site.field("lambda").inputValue(), "4.127");
  await site.slider("lambda").press("ArrowRight");
  assert.equal(await site.field("lambda").inputValue(), "4.2");
  await site.canvas("sweep").click({ position: { x: 203, y: 60 } });
  await site.settle();
  assertNear(await site.measure("rho"), Math.round(100 * (await site.measure("rho"))) / 100);
});

test("a typed time, with its unit, gives the distribution at exactly that time and its running total", async () => {
  const site = await open("#lambda=2&mu=1&s=inf&unit=min");
  await site.type("time", "50 s");
  assert.match(await site.fragment(), /view\.at=0\.8333/);
  const [headings, ...rows] = await table(site, "State distribution");
  const mean = 2 * (1 - Math.exp(-50 / 60));
  assertNear(Number(rows[1][headings.indexOf("at t = 0.833333, cumulative")]), (1 + mean) * Math.exp(-mean), 1e-7);
  assertNear(Number(rows[1][headings.indexOf("cumulative")]), 3 * Math.exp(-2));
  await site.slide("time", 40);
  assert.doesNotMatch(await site.fragment(), /view\.at/);
  assert.equal((await table(site, "State distribution"))[0].filter((heading) => heading.endsWith("cumulative")).length, 2);
  await site.type("time", "2 h");
  assert.match(await legend(site, "distribution"), /at t = 120/);
  await site.type("time", "soon");
  assert.match((await site.alerts())[0], /^Time to show: /);
});

test("a chain takes a typed step and its states by label, and many paths a typed time", async () => {
  const chain = await open("#model=dtmc&matrix=0,1;1,0&labels=day,night");
  await chain.type("time", "1001");
  assert.match(await legend(chain, "distribution"), /at n = 1001/);
  await chain.click("Options");
  await chain.type("states", "night");
  assert.deepEqual((await table(chain, "Over time"))[0].slice(0, 3), ["Step", "night", "method"]);
  const paths = await open("#lambda=1&mu=2&view.panel=simulate&view.watch=paths&view.paths=100");
  await paths.type("slice", "1.23");
  assert.equal(await paths.text("[data-figure=slice] h2"), "The slice at t = 1.23");
});

test("the states are chosen on a phone, whose footer keeps to one line until then", async () => {
  const site = await open("#lambda=4&mu=1.5&s=3&K=10&view.plot=transient", PHONE);
  assert.ok((await site.page.locator("[data-figure=transient] .footer").boundingBox()).height < 34);
  await site.click("Options");
  await site.type("states", "0, 9-11");
  assert.match((await site.alerts())[0], /last state is number 10/);
  await site.type("states", "0, 9-10");
  const again = await open(await site.fragment());
  assert.match(await again.canvas("transient").getAttribute("aria-label"), /states 0, 9, 10 up to/);
  assert.deepEqual(await site.violations(), []);
});

test("a sweep says why W falls, and gives way where there is no steady state", async () => {
  assert.match(await legend(await open("#lambda=2&mu=1&s=2&theta=3"), "sweep"), /W falls as the load rises: more give up/);
  const yule = await open("#model=birth-death&birth=nλ&death=0&params.lambda=1&view.start=1&view.at=2");
  assert.match(await legend(yule, "sweep"), /the mean state at t = 2/);
  const [lambda, mean] = (await table(yule, "Sweep"))[9].map(Number);
  assertNear(mean, Math.exp(2 * lambda));
});

test("diagrams are saved with their labels as text, and exports spell out their pins", async () => {
  const queue = await open("#lambda=4&mu=1.5&s=3&K=10&pins.1.lambda=3&pins.1.mu=2&pins.1.s=2");
  assert.ok((await queue.page.locator("[data-panel=diagram]").evaluate((panel) => panel.scrollHeight - panel.clientHeight)) <= 0);
  assert.ok((await table(queue, "Waiting time"))[0].includes("Pin A (λ = 3, μ = 2, s = 2), wait"));
  await queue.click("Save the diagram");
  assert.match(String(await queue.saved("Save SVG")), /Transition rates[^]*K = 10[^]*4\.5/);
  assert.equal(String((await queue.saved("Save PNG")).subarray(1, 4)), "PNG");
  const chain = await open(`#model=ctmc&matrix=,1;2,&labels=${encodeURIComponent('["<b>up","R&D"]')}`);
  await chain.click("Save the diagram");
  const svg = String(await chain.saved("Save SVG"));
  const texts = await chain.page.evaluate((text) => [...new DOMParser().parseFromString(text, "image/svg+xml").querySelectorAll("text")].map((one) => one.textContent.trim()), svg);
  assert.ok(texts.includes("<b>up") && texts.includes("R&D"), texts.join());
});
