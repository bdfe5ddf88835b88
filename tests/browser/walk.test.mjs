// Walks every tab, view and lesson on each screen, and fails on text or controls that are clipped or covered.
// WALK_PICTURES=folder also saves a picture of each stop.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { layoutFaults, plotInView } from "./layout-faults.mjs";
import { steps } from "./lesson-steps.mjs";
import { open } from "./site.mjs";

const screen = (name, width, height, more) => ({ name, viewport: { width, height }, ...more });
const SCREENS = [
  ...[[1024, 768], [1366, 768], [1920, 1080]].flatMap(([width, height]) => [
    screen(`${width}×${height}`, width, height),
    screen(`${width}×${height} presented`, width, height, { isPresented: true }),
  ]),
  screen("a phone", 360, 640, { hasTouch: true, isCompact: true }),
  screen("200% zoom", 683, 384, { isCompact: true }),
];

/** Beside the tabs' own: models with long numbers, many controls and wide tables. */
const MODELS = {
  "a busy queue": "unit=h&lambda=1234.5&mu=41.3&s=32&K=120&theta=7&service.kind=erlang&service.k=1&classes.1.share=0.25&classes.2.share=0.75",
  "an overloaded queue": "unit=min&lambda=5&mu=1&s=3",
  "a longer chain": `model=dtmc&matrix=${Array.from({ length: 9 }, (_, from) => Array.from({ length: 9 }, (_, to) => ({ 1: "4/27", 2: "23/27" })[(to - from + 9) % 9] ?? 0).join(" ")).join(";")}`,
};

class Walk {
  faults = [];
  stops = 0;

  static async begin({ name, isPresented, isCompact, ...options }, link = "") {
    const walk = Object.assign(new Walk(), { name, isPresented, isCompact });
    walk.site = await open(link && `#${link}`, { ...options, reducedMotion: "reduce" });
    walk.page = walk.site.page;
    if (isPresented) await walk.site.click("Present");
    return walk;
  }

  async look(place, leastPlot = 0) {
    await this.site.settle();
    this.stops += 1;
    const found = await this.page.evaluate(layoutFaults);
    const height = await this.page.evaluate(plotInView);
    if (height < leastPlot) found.push(`the plot in view is ${Math.round(height)} px high`);
    this.faults.push(...found.map((fault) => `${place}: ${fault}`));
    const folder = process.env.WALK_PICTURES;
    if (folder) await this.page.screenshot({ path: join(folder, `${this.name} ${place}.png`.replace(/[^\w.]+/g, "-")) });
  }

  /** The panel on the stage, under each of its own choices. */
  async panel(place) {
    await this.look(place);
    for (const choice of (await this.page.locator(".watch button").all()).slice(1)) {
      await choice.click();
      await this.look(`${place}, ${await choice.innerText()}`);
    }
  }

  async listedViews(place) {
    const list = this.page.locator("select[name=view]");
    const first = await list.inputValue();
    do {
      const [view, isPlot] = [await list.inputValue(), !(await list.inputValue()).startsWith("panel")];
      await (isPlot ? this.look(`${place}, ${view}`, 150) : this.panel(`${place}, ${view}`));
      await this.site.click("Next view");
    } while ((await list.inputValue()) !== first);
  }

  async tabbedViews(place) {
    await this.look(place);
    for (const figure of await this.page.locator(".plots > [data-figure]").all()) {
      await figure.locator(".enlarge").click();
      await this.look(`${place}, ${await figure.getAttribute("data-figure")}`, 300);
      await figure.locator(".enlarge").click();
    }
    for (const view of (await this.page.locator(".views button").all()).slice(1)) {
      await view.click();
      await this.panel(`${place}, ${await view.innerText()}`);
    }
  }

  async views(place) {
    for (const fold of await this.page.locator(".controls details:not([open]) > summary").elementHandles()) await fold.click();
    await (this.isCompact ? this.listedViews(place) : this.tabbedViews(place));
  }

  end(leastStops) {
    assert.deepEqual(this.faults, []);
    assert.ok(this.stops >= leastStops, `only ${this.stops} stops`);
  }
}

for (const screen of SCREENS) {
  test(`${screen.name}: every tab and view is whole`, async () => {
    const walk = await Walk.begin(screen);
    for (const tab of ["Queue", "Birth–death", "Markov chain"]) {
      await walk.site.click(tab);
      await walk.views(tab);
    }
    await walk.site.click("Arrivals");
    for (const topic of await walk.page.locator(".topics button").all()) {
      await topic.click();
      await walk.site.settle();
      await walk.views(await topic.innerText());
    }
    walk.end(50);
  });

  for (const [name, link] of Object.entries(MODELS)) {
    test(`${screen.name}: every view of ${name} is whole`, async () => {
      const walk = await Walk.begin(screen, link);
      await walk.views(name);
      walk.end(10);
    });
  }

  test(`${screen.name}: every lesson is whole, with its plot in view`, async () => {
    const walk = await Walk.begin(screen);
    await walk.site.click("Lessons");
    await walk.look("Lessons");
    for (const id of await walk.page.locator("[data-lesson]").evaluateAll((all) => all.map((one) => one.dataset.lesson))) {
      await walk.page.locator(`[data-lesson="${id}"]`).first().click();
      await walk.site.settle();
      const lesson = steps(walk.site);
      for (let step = 1; !(await lesson.next()).done; step++) await walk.look(`${id} ${step}`, screen.isCompact ? 150 : 300);
      await walk.site.click("Lessons");
    }
    walk.end(50);
  });
}
