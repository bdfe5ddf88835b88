// The Queue tab: sliders, numbers and plots.
import assert from "node:assert/strict";
import { test } from "node:test";
import { PHONE, assertNear, open } from "./site.mjs";

const PLOTS = ["distribution", "transient", "sweep", "wait"];
const pictures = (site) => Promise.all(PLOTS.map((plot) => site.picture(plot)));

/** L of M/M/s/K, straight from the balance equations. */
function meanNumber(lambda, mu, s, K) {
  const weights = [1];
  for (let n = 1; n <= K; n++) weights.push((weights.at(-1) * lambda) / (Math.min(n, s) * mu));
  return weights.reduce((sum, weight, n) => sum + n * weight, 0) / weights.reduce((sum, weight) => sum + weight);
}

test("each slider moves the numbers and all four plots", async () => {
  const site = await open();
  const model = { lambda: 4, mu: 1.5, s: 3, K: 10 };
  for (const [name, value] of Object.entries({ lambda: 5.5, mu: 2, s: 4, K: 14 })) {
    const before = await pictures(site);
    await site.slide(name, value);
    assertNear(await site.measure("L"), meanNumber(...Object.values(Object.assign(model, { [name]: value }))));
    assert.equal(await site.field(name).inputValue(), String(value));
    (await pictures(site)).forEach((picture, index) => assert.notEqual(picture, before[index], `${name}: ${PLOTS[index]}`));
  }
  assert.equal(await site.field("kendall").inputValue(), "M/M/4/14");
});

test("the mouse, the keyboard and a finger all move a slider", async () => {
  const site = await open("", PHONE);
  await site.slider("lambda").press("ArrowRight");
  await site.settle();
  assert.equal(await site.field("lambda").inputValue(), "4.1");
  await site.slider("lambda").tap({ position: { x: 15, y: 12 } });
  await site.settle();
  assert.ok((await site.measure("rho")) < 0.4);
  const { x, y } = await site.slider("lambda").boundingBox();
  await site.page.mouse.move(x + 15, y + 12);
  await site.page.mouse.down();
  await site.page.mouse.move(370, y + 12, { steps: 4 });
  await site.page.mouse.up();
  await site.settle();
  assert.equal(await site.field("lambda").inputValue(), "10");
});

test("s carries K along, K stops at s, and both can be infinite", async () => {
  const site = await open();
  const name = () => site.field("kendall").inputValue();
  await site.slide("s", 12);
  assert.equal(await name(), "M/M/12/12");
  await site.slide("K", 5);
  assert.equal(await site.slider("K").inputValue(), "12");
  await site.click("Infinite Servers s");
  assert.equal(await name(), "M/M/∞");
  assertNear(await site.measure("L"), 4 / 1.5);
  await site.click("Infinite Servers s");
  assert.equal(await name(), "M/M/12/12");
});

test("fields take units, mean times and values past the slider's range", async () => {
  const site = await open("#lambda=1&mu=2");
  await site.choose("unit", "min");
  await site.type("lambda", "12/h");
  await site.type("mu-mean", "4");
  assertNear(await site.measure("W"), 20);
  await site.choose("unit", "");
  assert.equal(await site.field("lambda").inputValue(), "0.2");
  await site.type("mu", "5000");
  assert.equal(await site.slider("mu").inputValue(), "5000");
});

test("bad input gets a message at its field, and the last good model stays", async () => {
  const site = await open();
  const before = await site.measure("W");
  for (const [name, text, cure] of [["lambda", "1,000", /1000 or 1\.000/], ["K", "2", /at least s = 3/], ["s", "<b>x", /<b>x/]]) {
    await site.type(name, text);
    assert.match((await site.alerts()).join(), cure);
    assert.equal(await site.field(name).inputValue(), text);
    assert.equal(await site.measure("W"), before);
    await site.field(name).press("Escape");
    assert.deepEqual(await site.alerts(), []);
  }
});

test("an overloaded queue says what would cure it, and is still seen to grow", async () => {
  const site = await open("#lambda=3&mu=1&s=2");
  assert.match(await site.text(".reading"), /No steady state[^]*at least 4 servers/);
  assert.equal(await site.measure("W"), Infinity);
  assert.match(await site.canvas("transient").getAttribute("aria-label"), /The mean goes from 0 to \d\d/);
  assert.doesNotMatch(await site.text(), /NaN/);
});

test("dragging the point on the sweep sets the load", async () => {
  const site = await open("#lambda=0.9&mu=1");
  const { width } = await site.canvas("sweep").boundingBox();
  await site.canvas("sweep").click({ position: { x: width / 2, y: 60 } });
  await site.settle();
  const rho = await site.measure("rho");
  assert.ok(rho > 0.4 && rho < 0.6);
  assertNear(await site.measure("W"), 1 / (1 - rho));
});

test("a plot reads out under the pointer, and a measure gives its meaning on focus", async () => {
  const site = await open("#lambda=1&mu=2&K=2");
  await site.canvas("distribution").hover();
  assert.match(await site.text(".readout"), /= 1\s+must wait\s+0\.2857/);
  await site.page.locator("[data-measure=Lq]").focus();
  assert.match(await site.page.getByRole("tooltip").innerText(), /waiting for a server/);
});

test("the scrubber lays π(t) over the bars, and play moves it", async () => {
  const site = await open();
  const bars = await site.picture("distribution");
  await site.slide("time", 8);
  assert.match(await site.text("[data-figure=distribution] .legend"), /at t = /);
  await site.click("Play");
  await site.page.waitForFunction(() => document.querySelector("[name=time]").value > 12);
  await site.click("Put the scrubber away");
  assert.equal(await site.picture("distribution"), bars);
});

test("plots are sharp on a dense screen, and everything fits a projector and a phone", async () => {
  const overflow = (site, selector) => site.page.locator(selector).evaluate((box) => [box.scrollWidth - box.clientWidth, box.scrollHeight - box.clientHeight]);
  const projector = await open("", { deviceScaleFactor: 2 });
  assert.equal(await projector.canvas("wait").evaluate((canvas) => canvas.width / canvas.clientWidth), 2);
  for (const selector of ["html", ".results", ".controls"]) assert.deepEqual(await overflow(projector, selector), [0, 0], selector);
  assert.equal((await overflow(await open("", PHONE), "html"))[0], 0);
});

test("a population and impatience reach the measures, with what arrivals see", async () => {
  const site = await open("#lambda=1&mu=1&N=2");
  assertNear(await site.measure("L"), 6 / 5);
  assert.match(await site.text("[data-figure=distribution] .legend"), /seen by arrivals/);
  await site.type("theta", "1");
  assertNear(await site.measure("L"), 1);
});

test("any measure sweeps against any parameter, and pins are compared", async () => {
  const site = await open("#lambda=0.5&mu=1");
  await site.click("Pin");
  await site.type("lambda", "0.75");
  await site.choose("measure", "Lq");
  await site.choose("across", "mu");
  assert.match(await site.canvas("sweep").getAttribute("aria-label"), /Lq against μ.*2\.25/);
  for (const plot of PLOTS) assert.match(await site.text(`[data-figure=${plot}] .legend`), /Pin A/, plot);
  await site.click("What if");
  assert.match(await site.text("[data-panel=compare]"), /Pin A\s+1\.000\s+−66\.7%/);
  assert.match(await site.fragment(), /pins\.1\.lambda=0\.5/);
});
