// Work that does not fit a frame.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertNear, blank, open, server } from "./site.mjs";

const HEAVY = "#lambda=999000&mu=1&s=1000000&K=1000000";

/** Sets a slider, and says after one frame what the page shows. */
const stepOnce = (site, value) => site.slider("lambda").evaluate(async (input, to) => {
  input.value = to;
  input.dispatchEvent(new Event("input", { bubbles: true }));
  const busyAtOnce = document.documentElement.hasAttribute("data-busy");
  await new Promise(requestAnimationFrame);
  const dimmed = [...document.querySelectorAll(".plot.stale")].map((plot) => plot.dataset.figure);
  return { busyAtOnce, busy: document.documentElement.hasAttribute("data-busy"), dimmed };
}, value);

test("a lagging plot is dimmed, data-busy says so, and the newest request wins", async () => {
  const site = await open(HEAVY);
  const { busyAtOnce, busy, dimmed } = await stepOnce(site, 1_010_000);
  assert.ok(busyAtOnce && busy && dimmed.includes("transient"));
  for (const value of [900_000, 800_000, 700_000]) await stepOnce(site, value);
  await site.settle();
  assertNear(await site.measure("L"), 700_000);
  assert.equal(await site.page.locator(".stale").count(), 0);
  assert.equal(await site.picture("transient"), await (await open(HEAVY.replace("999000", "700000"))).picture("transient"));
});

test("a drag on a slow model starts no workers until it pauses", async () => {
  const site = await open(HEAVY);
  const started = await site.slider("lambda").evaluate(async (input) => {
    let count = 0;
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (...parts) {
      count++;
      post.apply(this, parts);
    };
    // The page's clock moves by one display period a step, however slow this machine is.
    const [clock, start] = [performance.now, performance.now()];
    for (let step = 0; step < 30; step++) {
      performance.now = () => start + 16 * step;
      input.stepDown();
      input.dispatchEvent(new Event("input", { bubbles: true }));
      await new Promise(requestAnimationFrame);
    }
    performance.now = clock;
    return count;
  });
  assert.equal(started, 0);
  await site.settle();
  assert.equal(await site.page.locator(".stale").count(), 0);
});

test("an ordinary step is drawn by the next frame, figures, diagram and all four plots", async () => {
  const site = await open("#lambda=4&mu=1.5&s=3&K=10");
  const plots = ["distribution", "transient", "sweep", "wait"];
  const pictures = () => Promise.all(plots.map((plot) => site.picture(plot)));
  const before = await pictures();
  assert.deepEqual(await stepOnce(site, 3), { busyAtOnce: true, busy: false, dimmed: [] });
  assert.equal(await site.text('[data-measure="rho"] b'), "0.6667");
  assert.deepEqual((await site.page.locator(".rates span").allInnerTexts()).slice(0, 5), ["3", "3", "1.5", "3", "3"]);
  const [after, fresh] = [await pictures(), await open("#lambda=3&mu=1.5&s=3&K=10")];
  for (const [index, plot] of plots.entries()) {
    assert.ok(after[index] !== before[index] && after[index] === (await fresh.picture(plot)), plot);
  }
});

test("a crashed worker is replaced", async () => {
  const site = await blank();
  await site.page.addInitScript(() => {
    let started = 0;
    const broken = URL.createObjectURL(new Blob(["throw new Error('crash')"]));
    window.Worker = class extends Worker {
      constructor(url) {
        super(started++ ? url : broken);
      }
    };
  });
  await site.visit(server.url + HEAVY);
  assert.doesNotMatch(await site.text(), /stopped unexpectedly/);
  assert.match(await site.canvas("transient").getAttribute("aria-label"), /The probabilities of states/);
});

test("a model with no formula fills from simulation, and says so", async () => {
  const site = await open("#lambda=2&mu=1&s=3&discipline=sjf");
  assert.deepEqual(await site.page.locator(".headline .method, .plots .method").allInnerTexts(), Array(5).fill("simulated"));
  assert.match(await site.text("[data-measure=Wq] .number"), /±/);
  assert.doesNotMatch(await site.text("[data-measure=utilisation] .number"), /±/);
  assertNear(await site.measure("utilisation"), 2 / 3);
});

test("a request beyond the budget is refused, with what to reduce", async () => {
  const site = await open();
  const message = await site.page.evaluate(() => window.sojourn.solve({ lambda: 2, mu: 1 }, { times: [1e15] }).catch((error) => error.message));
  assert.match(message, /Shorten the horizon/);
});
