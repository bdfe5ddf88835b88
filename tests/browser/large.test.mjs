// Matrices too large for the page to hold, which are parked where only workers read them.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertNear, open } from "./site.mjs";

const SIZE = 400;
/** Every state leads to every other at the same rate, so the mean passage time is 1 over that rate. */
const complete = (rate) => Array.from({ length: SIZE }, (_, from) =>
  Array.from({ length: SIZE }, (_, to) => (to === from ? "" : rate)).join()).join("\n");

async function openMatrix(site, text) {
  await site.click("Paste or open…");
  await site.page.locator("input[name=matrix-file]").setInputFiles({ name: "chain.csv", mimeType: "text/csv", buffer: Buffer.from(text) });
  await site.settle();
}

test("a large matrix opens, is undone and redone, and is saved whole", async () => {
  const site = await open("#model=ctmc&matrix=,1;2,");
  await openMatrix(site, complete("0.125"));
  await openMatrix(site, complete("0.5"));
  assertNear(await site.measure("passage_time"), 2);
  await site.click("Undo");
  assertNear(await site.measure("passage_time"), 8);
  await site.click("Redo");
  assertNear(await site.measure("passage_time"), 2);
  assert.equal(await site.fragment(), "#too-large-for-a-link");

  await openMatrix(site, `${complete("0.1")}\n1,2`);
  assert.match((await site.alerts()).join(), /Nothing has changed/);
  await site.click("File");
  const buffer = await site.saved("Save scenario");
  assert.equal(JSON.parse(buffer).matrix, complete("0.5"));

  const other = await open();
  await other.click("File");
  await other.page.locator("input[name=scenario]").setInputFiles({ name: "saved.json", mimeType: "application/json", buffer });
  await other.settle();
  assertNear(await other.measure("passage_time"), 2);
});

test("a large matrix that is at fault can be cured", async () => {
  const site = await open("#model=ctmc&matrix=,1;2,");
  await openMatrix(site, complete("0.5"));
  await site.click("Discrete time");
  await site.click("Switch to rates (ctmc)");
  assertNear(await site.measure("passage_time"), 2);
});

test("a large matrix that needs a guess is shown first, and outlasts a change of tab, a reload and the window", async () => {
  const site = await open("#model=dtmc&matrix=0,1;1,0");
  await openMatrix(site, `Rates of change\n${complete("0.5")}`);
  assert.match(await site.text(".understood"), /400 states[^]*The first 8 of 400/);
  await site.click("Use this matrix");
  for (const name of ["Queue", "Markov chain"]) await site.click(name);
  assertNear(await site.measure("passage_time"), 2);
  for (let reloads = 0; reloads < 2; reloads++) {
    await site.page.reload();
    await site.settle();
    assert.deepEqual([await site.alerts(), await site.fragment()], [[], "#too-large-for-a-link"]);
    assertNear(await site.measure("passage_time"), 2);
  }
  // More visits than there are places for large matrices.
  for (let visits = 0; visits < 5; visits++) {
    const later = await site.newWindow();
    await later.click("Markov chain");
    assertNear(await later.measure("passage_time"), 2);
    await later.fragment();
    await later.page.close();
  }
  assert.match((await (await open("#too-large-for-a-link")).alerts()).join(), /too large for a link/);
});

test("a large queue opens as a chain, whose sliders and panels all work", async () => {
  const site = await open("#lambda=1&mu=1&s=1&K=499");
  await site.click("Open as a Markov chain");
  assertNear(await site.measure("passage_time"), (499 * 500) / 2);
  for (const panel of ["Flows", "Jump chain", "Passage", "Which first", "Visits", "Rewards", "Simulate"]) {
    await site.click(panel);
    assert.doesNotMatch(await site.text(".panel"), /stopped|could not/);
  }
  await site.click("Skip ahead");
  assert.ok(Number(await site.page.locator(".transport").getAttribute("data-count")) > 0);
  for (const name of ["lambda", "mu"]) await site.type(name, 2);
  assertNear(await site.measure("passage_time"), (499 * 500) / 4);
  await site.click("Arrivals");
  await site.click("Returns of a chain");
  assert.doesNotMatch(await site.text(), /stopped|could not/);
});

test("solve gives a large matrix of numbers the answer that its text gets", async () => {
  const site = await open();
  const [block, text, faulty, tooMany] = await site.page.evaluate(() => {
    const matrix = Array.from({ length: 210 }, (_, i) => Array.from({ length: 210 }, (_, j) => (i === j ? 0 : 1 + ((7 * i + j * j) % 9))));
    const solve = (matrix) => window.sojourn.solve({ model: "ctmc", matrix }).then((report) => report.pi, (error) => error.message);
    const answers = [matrix, JSON.stringify(matrix), matrix.with(4, matrix[4].with(2, -1)), Array(2001).fill(Array(2001).fill(1))].map(solve);
    // A caller may use its matrix again at once.
    matrix[0].fill(0);
    return Promise.all(answers);
  });
  assert.ok(block.length === 210 && Math.max(...block) > 1.01 / 210);
  assert.deepEqual(block, text);
  assert.match(faulty, /Row 5/);
  assert.match(tooMany, /2,000 states/);
});
