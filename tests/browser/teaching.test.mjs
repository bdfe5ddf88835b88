// The Formulas and Size it panels.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertNear, open, PHONE } from "./site.mjs";

const formula = (site, label) => site.page.locator(".formulas tr", { hasText: label });

test("formulas are MathML that follows the slider, and copy as LaTeX", async () => {
  const site = await open("#lambda=0.8&mu=1&view.panel=formulas", { permissions: ["clipboard-read", "clipboard-write"] });
  const row = formula(site, "Mean time in the system");
  const result = () => row.locator("math mn").last().textContent();
  assert.equal(await result(), "5");
  await site.slide("lambda", 0.9);
  assert.equal(await result(), "10");
  await row.getByRole("button").click();
  const copied = await site.page.evaluate(() => navigator.clipboard.readText());
  assert.equal(copied, String.raw`W = \frac{L}{\lambda} = \frac{9}{0.9} = 10`);
});

test("formulas change with the model", async () => {
  const site = await open("#lambda=0.8&mu=1&service.kind=deterministic&view.panel=formulas");
  assert.match(await site.text(".formulas"), /Pollaczek–Khinchine/);
  await site.type("lambda", 2);
  assert.match(await site.text(".panel"), /no distribution is in balance/);
});

test("a call centre is sized, and one click applies the answer", async () => {
  const site = await open("#unit=min&lambda=200/h&mu=3 min&s=11&view.panel=size");
  await site.choose("target", "service");
  await site.type("within", "20 s");
  assert.equal(await site.text("[data-sized]"), "14 servers answer 89% within 20 s.");
  await site.click("Apply");
  assert.equal(await site.field("s").inputValue(), "14");
  assertNear(await site.measure("utilisation"), 10 / 14);
  assert.match(await site.fragment(), /view\.within=20%20s/);
});

test("room, load and cost are sized too", async () => {
  const site = await open("#lambda=0.5&mu=1&view.panel=size");
  await site.choose("find", "cost");
  await site.type("wait_cost", 10);
  assert.equal(await site.text("[data-sized]"), "2 servers cost least: 2.333 per time unit in all.");
  await site.choose("find", "lambda");
  await site.type("max_wait", 4);
  assert.equal(await site.text("[data-sized]"), "With up to 0.8 arrivals per time unit, 1 server keeps the mean wait to 4 time units.");
  await site.choose("find", "K");
  assert.equal(await site.text("[data-sized]"), "With room for 6, 1 server turns away 0.79% of arrivals.");
});

test("an unreachable target says why, and a bad one says what to type", async () => {
  const site = await open("#lambda=2&mu=1&K=5&view.panel=size&view.find=K&view.target=block");
  assert.match(await site.text(".sizing"), /Out of reach[^]*at least 50% of arrivals are turned away/);
  assert.equal(await site.page.getByRole("button", { name: "Apply" }).count(), 0);
  await site.type("max_block", 120);
  assert.match((await site.alerts()).join(), /from 0 to 100/);
});

test("the panels are accessible in both themes, and fit a phone", async () => {
  for (const fragment of ["#lambda=4&mu=1.5&s=3&K=10&view.panel=formulas", "#lambda=0.9&mu=1&view.panel=size"]) {
    for (const options of [{}, { ...PHONE, colorScheme: "dark" }]) {
      const site = await open(fragment, options);
      assert.deepEqual(await site.violations(), []);
      assert.ok(await site.page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
    }
  }
});
