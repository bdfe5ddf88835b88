import assert from "node:assert/strict";
import { test } from "node:test";
import { assertNear, open, PHONE } from "./site.mjs";

const DISCOURAGED = "#model=birth-death&birth=a/(n+1)&death=b&params.a=3&params.b=1";

test("each free name becomes a slider and can be swept", async () => {
  const site = await open(DISCOURAGED);
  await site.slide("a", 5);
  assertNear(await site.measure("L"), 5);
  await site.type("death", "2μ");
  assert.equal(await site.slider("b").count(), 0);
  await site.slide("mu", 0.5);
  assertNear(await site.measure("L"), 5);

  const sweep = await site.picture("sweep");
  await site.choose("across", "mu");
  assert.notEqual(await site.picture("sweep"), sweep);
  assertNear(await (await open(await site.fragment())).measure("L"), 5);
});

test("a bad formula is pointed at, and the last good model stays", async () => {
  const site = await open(DISCOURAGED);
  await site.type("birth", "a/(n+*1)");
  assert.match((await site.alerts())[0], /character 6/);
  assert.equal(await site.text(".pointer mark"), "*");
  await site.type("birth", "a - 0.4n");
  assert.match((await site.alerts())[0], /negative at n = 8/);
  assertNear(await site.measure("L"), 3);
});

test("the sentence tells the fates apart", async () => {
  const site = await open(DISCOURAGED);
  await site.type("death", "n");
  for (const [birth, fate] of [["2n", /absorbed in state 0 with probability 0.5;/], ["2n + 1", /drifts/], ["n^2 + 1", /explodes/]]) {
    await site.type("birth", birth);
    assert.match(await site.text(".sentence"), fate);
  }
});

test("every example opens, and every panel is accessible and fits a phone", async () => {
  const site = await open(DISCOURAGED, PHONE);
  for (const name of (await site.page.locator("select[name=preset] option").allInnerTexts()).slice(1).reverse()) {
    await site.choose("preset", name);
    assert.deepEqual([await site.alerts(), (await site.text(".plots")).match(/more work/)], [[], null], name);
  }
  for (const panel of ["Diagram", "Cut equations", "Simulate"]) {
    await site.click(panel);
    assert.deepEqual(await site.violations(), [], panel);
    assert.ok(await site.page.evaluate(() => document.documentElement.scrollWidth <= 375), panel);
  }
});
