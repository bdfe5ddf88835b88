// The Formulas and Size it panels, and the lessons.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";
import { assertNear, open, PHONE } from "./site.mjs";

const lessons = JSON.parse(await readFile(new URL("../../crates/figures/src/lessons/lessons.json", import.meta.url), "utf8"));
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
  assert.equal(await site.text("[data-sized]"), "s = 14");
  await site.click("Apply");
  assert.equal(await site.field("s").inputValue(), "14");
  assertNear(await site.measure("utilisation"), 10 / 14);
  assert.match(await site.fragment(), /view\.within=20%20s/);
});

test("room, load and cost are sized too", async () => {
  const site = await open("#lambda=0.5&mu=1&view.panel=size");
  await site.choose("find", "cost");
  await site.type("wait_cost", 10);
  assert.equal(await site.text("[data-sized]"), "s = 2");
  await site.choose("find", "lambda");
  await site.type("max_wait", 4);
  assert.equal(await site.text("[data-sized]"), "λ = 0.8");
  await site.choose("find", "K");
  assert.equal(await site.text("[data-sized]"), "K = 6");
});

test("an unreachable target says why, and a bad one says what to type", async () => {
  const site = await open("#lambda=2&mu=1&K=5&view.panel=size&view.find=K&view.target=block");
  assert.match(await site.text(".sizing"), /Out of reach[^]*at least 50% are turned away/);
  assert.equal(await site.page.getByRole("button", { name: "Apply" }).count(), 0);
  await site.type("max_block", 120);
  assert.match((await site.alerts()).join(), /from 0 to 100/);
});

test("a lesson asks first, then explains with live numbers, and survives a reload", async () => {
  const site = await open("#view.tab=lessons");
  await site.page.locator('[data-lesson="blow-up"]').click();
  await site.settle();
  assertNear(await site.measure("W"), 5);
  assert.doesNotMatch(await site.text(".lesson"), /Explain/);
  await site.click("It rises by half");
  await site.slide("lambda", 0.9);
  await site.click("Explain");
  assert.match(await site.text(".lesson"), /The answer: It doubles[^]*W = 10\./);
  await site.slide("lambda", 0.95);
  await site.fragment();
  await site.page.reload();
  await site.settle();
  assert.match(await site.text(".lesson"), /W = 20\./);
  await site.click("Close the lesson");
  assert.equal(await site.fragment(), "#lambda=0.95&mu=1&s=1&K=inf");
});

test("every lesson runs to its end and leads to the next", async () => {
  const site = await open("#view.tab=lessons");
  await site.page.locator("[data-lesson]").first().click();
  for (const lesson of lessons) {
    await site.click(lesson.choices[lesson.answer]);
    await site.click("Do it for me");
    await site.click("Explain");
    assert.match(await site.text(".lesson"), /You were right/, lesson.id);
    const numbers = await site.page.locator(".lesson .live").allInnerTexts();
    assert.ok(numbers.length > 0 && numbers.every((number) => /\d/.test(number)), `${lesson.id}: ${numbers}`);
    assert.deepEqual(await site.alerts(), []);
    if (lesson !== lessons.at(-1)) await site.click("Next lesson");
  }
});

test("the panels and lessons are accessible in both themes, and fit a phone", async () => {
  const explained = "#lambda=0.9&mu=1&view.lesson=blow-up&view.guess=1&view.explanation=on&view.panel=size";
  for (const fragment of ["#view.tab=lessons", "#lambda=4&mu=1.5&s=3&K=10&view.panel=formulas", explained]) {
    for (const options of [{}, { ...PHONE, colorScheme: "dark" }]) {
      const site = await open(fragment, options);
      assert.deepEqual(await site.violations(), []);
      assert.ok(await site.page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
    }
  }
});
