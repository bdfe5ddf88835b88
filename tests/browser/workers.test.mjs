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
  const site = await open("#lambda=2&mu=1&s=3&service.kind=lognormal&service.scv=2");
  assert.deepEqual(await site.page.locator(".headline .method, .plots .method").allInnerTexts(), Array(5).fill("simulated"));
  assert.match(await site.text(".remarks"), /approximate/);
  assertNear(await site.measure("utilisation"), 2 / 3, 0.01);
});

test("a request beyond the budget is refused, with what to reduce", async () => {
  const site = await open();
  const message = await site.page.evaluate(() => window.sojourn.solve({ lambda: 2, mu: 1 }, { times: [1e15] }).catch((error) => error.message));
  assert.match(message, /Shorten the horizon/);
});
