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
    screen(`${width}×${height}`, width, height, { isTight: width === 1024 }),
    screen(`${width}×${height} presented`, width, height, { isPresented: true, isTight: width === 1366 }),
  ]),
  screen("a phone", 360, 640, { hasTouch: true, isCompact: true, isTight: true }),
  screen("200% zoom", 683, 384, { isCompact: true }),
];

/** For the tightest screens: models with long numbers, many controls and wide tables. */
const MODELS = {
  "a busy queue": "unit=h&lambda=1234.5&mu=41.3&s=32&K=120&theta=7&service.kind=erlang&service.k=1&classes.1.share=0.25&classes.2.share=0.75",
  "a general queue": "unit=min&lambda=0.8&mu=1&arrival.kind=lognormal&arrival.scv=2&service.kind=gamma&service.scv=0.3",
  "an overloaded queue": "unit=min&lambda=5&mu=1&s=3",
  "a large week": "model=schedule&unit=h&opens=06:00&period=1&periods=168&lambda=1234.5+900 sin(t/3.8)&mu=41.3&s=48&K=120&theta=7",
  "a longer chain": `model=dtmc&matrix=${Array.from({ length: 9 }, (_, from) => Array.from({ length: 9 }, (_, to) => ({ 1: "4/27", 2: "23/27" })[(to - from + 9) % 9] ?? 0).join(" ")).join(";")}`,
};

/** Quicker than a real click, whose checks for covering the walk makes itself. */
const press = (target) => target.evaluate((element) => element.click());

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
      await press(choice);
      await this.look(`${place}, ${await choice.innerText()}`);
    }
  }

  async listedViews(place) {
    const list = this.page.locator("select[name=view]");
    const first = await list.inputValue();
    do {
      const view = await list.inputValue();
      await (view.startsWith("plot") ? this.look(`${place}, ${view}`, 150) : this.panel(`${place}, ${view}`));
      await press(this.page.locator(".views .next"));
    } while ((await list.inputValue()) !== first);
  }

  async tabbedViews(place) {
    await this.look(place);
    for (const figure of await this.page.locator(".plots > [data-figure]").all()) {
      await press(figure.locator(".enlarge"));
      await this.look(`${place}, ${await figure.getAttribute("data-figure")}`, 300);
      await press(figure.locator(".enlarge"));
    }
    for (const view of (await this.page.locator(".views button").all()).slice(1)) {
      await press(view);
      await this.panel(`${place}, ${await view.innerText()}`);
    }
  }

  async views(place) {
    for (const fold of await this.page.locator(".controls details:not([open]) > summary").elementHandles()) await press(fold);
    await (this.isCompact ? this.listedViews(place) : this.tabbedViews(place));
  }

  end(leastStops) {
    assert.ok(this.stops >= leastStops, `only ${this.stops} stops`);
    return this.faults;
  }
}

async function walkTabs(screen) {
  const walk = await Walk.begin(screen);
  for (const tab of ["Queue", "Schedule", "Birth–death", "Markov chain"]) {
    await walk.site.click(tab);
    await walk.views(tab);
  }
  await walk.site.click("Arrivals");
  for (const topic of await walk.page.locator(".topics button").all()) {
    await press(topic);
    await walk.site.settle();
    await walk.views(await topic.innerText());
  }
  return walk.end(50);
}

async function walkLessons(screen) {
  const walk = await Walk.begin(screen);
  await walk.site.click("Lessons");
  await walk.look("Lessons");
  for (const id of await walk.page.locator("[data-lesson]").evaluateAll((all) => all.map((one) => one.dataset.lesson))) {
    await press(walk.page.locator(`[data-lesson="${id}"]`).first());
    for await (const step of steps(walk.site)) await walk.look(`${id}, ${step}`, screen.isCompact ? 150 : 300);
    await press(walk.page.locator("#models button", { hasText: "Lessons" }));
  }
  return walk.end(50);
}

async function walkLogs(screen) {
  const walk = await Walk.begin(screen);
  await walk.site.click("Log");
  await walk.look("Log");
  await walk.site.click("Call centre");
  await walk.views("call-centre");
  for (const example of screen.isTight ? ["machines", "help-desk", "web-requests"] : ["machines"]) {
    await walk.site.choose("preset", example);
    await walk.views(example);
  }
  return walk.end(16);
}

async function walkModel(screen, [name, link]) {
  const walk = await Walk.begin(screen, link);
  await walk.views(name);
  return walk.end(9);
}

// A walk spends much of its time waiting for frames, so several go at once.
for (const screen of SCREENS) {
  test(`${screen.name}: every tab, view and lesson is whole, with its plot in view`, async () => {
    const models = screen.isTight ? Object.entries(MODELS).map((model) => walkModel(screen, model)) : [];
    assert.deepEqual((await Promise.all([walkTabs(screen), walkLessons(screen), ...models])).flat(), []);
  });
  test(`${screen.name}: every view of a log is whole`, async () => assert.deepEqual(await walkLogs(screen), []));
}
