// The Arrivals tab.
import assert from "node:assert/strict";
import { test } from "node:test";
import { PHONE, assertNear, open } from "./site.mjs";

const ERLANG = "#model=renewal&lambda=2&interval.kind=erlang&interval.k=3";
const TOPICS = ["Exponential", "Poisson", "Renewal", "Rewards", "Returns of a chain"];

test("the renewal function follows the shape, the window and the first delay", async () => {
  const site = await open(ERLANG);
  await site.type("until", 0.75);
  assertNear(await site.measure("m"), 1.16622806107748, 1e-8);
  assertNear(await site.measure("inspected"), 2 / 3);
  await site.choose("interval", "deterministic");
  assert.match(await site.text(".remarks"), /lattice of step 0\.5/);
  await site.choose("first", "fixed");
  await site.type("delay", 0.1);
  assert.equal(await site.measure("m"), 2);
  await site.choose("first", "stationary");
  assert.equal(await site.measure("m"), 1.5);
});

test("an exponential time forgets, and clocks win by their rates", async () => {
  const site = await open(`${ERLANG}&view.topic=exponential`);
  await site.slide("waited", 0);
  assertNear(await site.measure("left"), 0.5);
  await site.type("waited", 1);
  assertNear(await site.measure("left"), 33 / 25 / 6);
  assertNear(await site.measure("mean"), 0.5);
  await site.type("clock4", 3.5);
  assertNear(await site.measure("wins"), 0.25);
});

test("a link replays the same Poisson sample, and a new sample differs", async () => {
  const site = await open(`${ERLANG}&view.topic=poisson`);
  await site.slide("keep", 0.25);
  assertNear(await site.measure("kept"), 0.5);
  const first = await site.picture("events");
  await site.click("New random sample");
  assert.notEqual(await site.picture("events"), first);
  const copy = await open(await site.fragment());
  assert.equal(await copy.picture("events"), await site.picture("events"));
  await site.type("keep", 2);
  assert.match((await site.alerts())[0], /from 0 to 1/);
});

test("rewards and returns obey the renewal–reward theorem", async () => {
  const site = await open(`${ERLANG}&view.topic=rewards`);
  await site.type("reward_per_square", 3);
  assertNear(await site.measure("reward_rate"), 4);
  await site.click("Returns of a chain");
  await site.choose("state", "1");
  assertNear(await site.measure("ratio"), await site.measure("pi"));
});

for (const [screen, options] of [["a projector", {}], ["a phone, in the dark theme", { ...PHONE, colorScheme: "dark" }]]) {
  test(`every topic is accessible and fits ${screen}`, async () => {
    const site = await open(ERLANG, options);
    for (const topic of TOPICS) {
      await site.click(topic);
      assert.deepEqual(await site.violations(), [], topic);
      assert.equal(await site.page.locator("canvas[data-plot]").count(), 4);
      const overflowing = await site.page.evaluate(() => {
        const panes = [...document.querySelectorAll(".controls, .results")];
        return document.documentElement.scrollWidth > innerWidth || panes.some((pane) => pane.scrollHeight > pane.clientHeight + 1);
      });
      assert.ok(!overflowing, topic);
    }
  });
}
