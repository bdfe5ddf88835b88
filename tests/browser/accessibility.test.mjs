// WCAG 2.2 AA, as far as axe-core can tell.
import assert from "node:assert/strict";
import { test } from "node:test";
import { PHONE, open } from "./site.mjs";

const TABS = ["Queue", "Schedule", "Log", "Birth–death", "Markov chain", "Arrivals", "Lessons"];

for (const colorScheme of ["light", "dark"]) {
  test(`axe-core finds nothing on any tab or panel in the ${colorScheme} theme`, async () => {
    const site = await open("", { colorScheme });
    for (const tab of TABS) {
      await site.click(tab);
      for (const fold of await site.page.locator(".controls summary").all()) await fold.click();
      assert.deepEqual(await site.violations(), [], tab);
      for (const panel of (await site.page.locator(".views button").all()).slice(1)) {
        await panel.click();
        assert.deepEqual(await (await site.settle()).violations(), [], `${tab}: ${await panel.innerText()}`);
      }
    }
  });
}

test("axe-core finds nothing in the dialogs, nor beside a message", async () => {
  const site = await open();
  await site.type("lambda", "many");
  assert.deepEqual(await site.violations(), []);
  for (const button of ["Share", "File", "Table and export: Over time"]) {
    await site.click(button);
    assert.deepEqual(await site.violations(), [], button);
    await site.page.keyboard.press("Escape");
  }
});

test("no tab scrolls sideways on a phone, and every plot has a summary", async () => {
  const site = await open("", PHONE);
  for (const tab of TABS) {
    await site.click(tab);
    assert.equal(await site.page.evaluate(() => document.documentElement.scrollWidth), 375, tab);
    for (const canvas of await site.page.locator("canvas[data-plot]").all()) assert.match(await canvas.getAttribute("aria-label"), /\. .{20}/);
  }
});
