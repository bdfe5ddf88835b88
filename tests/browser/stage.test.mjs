// The control and the thing that it moves are on screen together.
import assert from "node:assert/strict";
import { test } from "node:test";
import { plotInView } from "./layout-faults.mjs";
import { open } from "./site.mjs";

const QUEUE = "#lambda=4&mu=1.5&s=3&K=10";
const SMALL = {
  "a phone": { viewport: { width: 360, height: 640 }, hasTouch: true },
  "200% zoom": { viewport: { width: 640, height: 360 }, deviceScaleFactor: 2 },
};

/** Whether the middle of the element, or of its first line, is on screen, with nothing over it. */
function isInView(locator) {
  return locator.first().evaluate((element) => {
    const { left, top, width, height } = element.getClientRects()[0];
    return element.contains(document.elementFromPoint(left + width / 2, top + height / 2));
  });
}

const SUBJECTS = {
  "view.plot=wait": "canvas[data-plot=wait]",
  "view.panel=simulate": "canvas[data-plot=simulation]",
  "view.panel=simulate&view.plot=run-path": "canvas[data-plot=run-path]",
  "view.panel=diagram": ".state-line",
  "view.panel=formulas": ".formulas math",
  "view.panel=size": "[data-answer=size]",
  "view.panel=details&view.plot=sweep": "canvas[data-plot=sweep]",
  "view.panel=nonesuch&view.plot=nonesuch": "canvas[data-plot=distribution]",
};

for (const [name, options] of [["a projector", {}], ...Object.entries(SMALL)]) {
  test(`on ${name}, a link opens with its subject and the first slider in view`, async () => {
    const site = await open("", { ...options, reducedMotion: "reduce" });
    for (const [view, subject] of Object.entries(SUBJECTS)) {
      await site.page.evaluate((fragment) => (location.hash = fragment), `${QUEUE}&${view}`);
      await site.page.locator(subject).first().waitFor();
      await site.settle();
      assert.ok(await isInView(site.page.locator(subject)), view);
      assert.ok(await isInView(site.slider("lambda")), view);
    }
  });
}

for (const [name, options] of Object.entries(SMALL)) {
  test(`on ${name}, a plot stays in view while any slider is dragged, and the slider stays under the hand`, async () => {
    const site = await open("", options);
    for (const tab of ["Queue", "Schedule", "Birth–death", "Markov chain", "Arrivals"]) {
      await site.click(tab);
      for (const fold of await site.page.locator(".controls details:not([open]) > summary").elementHandles()) await fold.click();
      const names = await site.page.locator(".controls input[type=range]").evaluateAll((all) => all.map((one) => one.name));
      assert.ok(names.length >= 2, tab);
      for (const slider of names.map((one) => site.slider(one))) {
        await slider.scrollIntoViewIfNeeded();
        const [box, before] = [await slider.boundingBox(), await slider.inputValue()];
        await site.page.mouse.move(box.x + box.width / 2, box.y + box.height / 2);
        await site.page.mouse.down();
        await site.page.mouse.move(box.x + 0.73 * box.width, box.y + box.height / 2, { steps: 2 });
        await site.settle();
        assert.notEqual(await slider.inputValue(), before);
        assert.ok((await site.page.evaluate(plotInView)) >= 150, `${tab}: ${await slider.getAttribute("name")}`);
        assert.ok(Math.abs((await slider.boundingBox()).y - box.y) < box.height / 2, await slider.getAttribute("name"));
        await site.page.mouse.up();
      }
    }
  });
}

test("the running plots share the stage with the simulation, presented or not", async () => {
  for (const view of ["", "&view.present=on"]) {
    const site = await open(`${QUEUE}&view.panel=simulate${view}`, { reducedMotion: "reduce" });
    const panel = await site.page.locator(".panel").boundingBox();
    for (const plot of ["simulation", "run-path", "run-histogram"]) {
      const box = await site.canvas(plot).boundingBox();
      assert.ok(box.height >= 130 && box.y + box.height <= panel.y + panel.height, plot);
    }
  }
});

test("a small plot follows the sliders and takes the stage at a click, and the link keeps it there", async () => {
  const site = await open(`${QUEUE}&view.panel=formulas`);
  const small = await site.picture("wait");
  await site.slide("lambda", 3);
  assert.notEqual(await site.picture("wait"), small);
  await site.page.locator("[data-figure=wait]").click();
  assert.match(await site.fragment(), /K=10&view\.plot=wait$/);
  assert.ok((await site.canvas("wait").boundingBox()).height > 400);
  await site.click("Overview");
  assert.doesNotMatch(await site.fragment(), /view/);
});

test("a phone steps through the views, the measures among them, and its menus close after use", async () => {
  const site = await open(QUEUE, SMALL["a phone"]);
  await site.click("Previous view");
  assert.equal(await site.page.locator(".panel").getAttribute("data-panel"), "details");
  await site.click("Measures");
  assert.equal(await site.page.locator("[data-measure=W]").count(), 1);
  assert.ok(await isInView(site.page.locator("[data-measure=W]")));
  await site.page.getByRole("button", { name: "Menu" }).click();
  assert.deepEqual(await site.violations(), []);
  await site.click("Share");
  assert.ok(await isInView(site.field("link")));
  await site.page.keyboard.press("Escape");
  assert.equal(await site.page.getByRole("button", { name: "Share" }).count(), 0);
  assert.equal(await site.page.evaluate(() => document.activeElement.textContent), "Menu");
});

test("a table too wide for a phone goes on below, with every number", async () => {
  const numbers = async (options) => {
    const site = await open(`${QUEUE}&view.panel=compare`, options);
    return [await site.page.locator(".panel table").count(), (await site.page.locator(".panel td").allInnerTexts()).sort()];
  };
  const [[blocks, cells], [one, all]] = [await numbers(SMALL["a phone"]), await numbers({ viewport: { width: 1920, height: 1080 } })];
  assert.ok(blocks > 2 && one === 1);
  assert.deepEqual(cells, all);
});
