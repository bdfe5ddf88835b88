// The user's work is never lost: Back and Forward, tabs, lessons, reloads, other windows, and Undo.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { assertNear, blank, open, server } from "./site.mjs";

const tab = (site) => site.text("nav [aria-current]");
const value = (site, name) => site.field(name).inputValue();
const pins = (site) => site.page.locator(".pins li").count();
const cell = (site, from, to) => site.page.locator(`[data-cell="${from} ${to}"]`);

async function travel(site, steps) {
  await site.page.evaluate((delta) => new Promise((arrived) => {
    addEventListener("popstate", arrived, { once: true });
    history.go(delta);
  }), steps);
  await site.settle();
}

async function reload(site) {
  await site.page.reload();
  await site.settle();
}

async function beginLesson(site, id) {
  await site.click("Lessons");
  await site.page.locator(`[data-lesson="${id}"]`).click();
  await site.settle();
}

test("Back and Forward move between tabs and lessons, and find each model as it was last left", async () => {
  const site = await open();
  await site.click("Birth–death");
  await site.click("Queue");
  await site.type("lambda", 2);
  await beginLesson(site, "scale");
  await site.click("About 2%");
  await site.click("Explain");
  await site.click("Next lesson");
  await travel(site, -1);
  assert.match(await site.text(".lesson"), /You were right/);
  const visited = [];
  for (let step = 0; step < 4; step++) visited.push(await travel(site, -1).then(() => tab(site)));
  assert.deepEqual(visited, ["Lessons", "Queue", "Birth–death", "Queue"]);
  assert.deepEqual([await value(site, "lambda"), await site.fragment()], ["2", "#lambda=2&mu=1.5&s=3&K=10"]);
  await travel(site, 1);
  assert.equal(await tab(site), "Birth–death");
});

test("Back returns from one link to the one before", async () => {
  const site = await open("#lambda=1&mu=2");
  await site.visit(`${server.url}#lambda=3&mu=4`);
  await travel(site, -1);
  assert.equal(await value(site, "lambda"), "1");
  await travel(site, 1);
  assert.equal(await value(site, "lambda"), "3");
});

test("a drag, however slow, adds no history and is one step to undo", async () => {
  const site = await open();
  const [entries, box] = [await site.page.evaluate(() => history.length), await site.slider("lambda").boundingBox()];
  await site.page.mouse.move(box.x + 0.4 * box.width, box.y + box.height / 2);
  await site.page.mouse.down();
  for (const share of [0.3, 0.2]) {
    await site.page.mouse.move(box.x + share * box.width, box.y + box.height / 2, { steps: 3 });
    await site.page.waitForTimeout(900);
  }
  await site.page.mouse.up();
  assert.ok(Number(await value(site, "lambda")) < 2.5);
  assert.equal(await site.page.evaluate(() => history.length), entries);
  await site.click("Undo");
  assert.equal(await value(site, "lambda"), "4");
  assert.ok(await site.page.getByRole("button", { name: "Undo" }).isDisabled());
});

test("the model, its pins and its history outlast a tab, a lesson and “Open as a Markov chain”", async () => {
  const site = await open();
  await site.click("Markov chain");
  await cell(site, 0, 1).fill("7");
  await site.click("Queue");
  await site.type("lambda", 2);
  await site.click("Pin");
  await site.type("mu", 3);
  await beginLesson(site, "blow-up");
  assert.deepEqual([await value(site, "lambda"), await pins(site)], ["0.8", 0]);
  await site.slide("lambda", 0.5);
  await site.click("Close the lesson");
  await site.click("Open as a Markov chain");
  await site.click("Undo");
  assert.equal(await cell(site, 0, 1).inputValue(), "7");
  await site.click("Queue");
  assert.deepEqual([await value(site, "lambda"), await value(site, "mu"), await pins(site)], ["2", "3", 1]);
  for (let step = 0; step < 2; step++) await site.click("Undo");
  assert.deepEqual([await value(site, "lambda"), await value(site, "mu"), await pins(site)], ["2", "1.5", 0]);
});

test("the user's own model can be had back after any number of examples", async () => {
  const site = await open("#model=birth-death&birth=2&death=n^2");
  for (const name of ["Pure death", "Two modes", "Back to your own model"]) await site.choose("preset", name);
  assert.equal(await value(site, "death"), "n^2");
});

test("a stored model outlasts an example, and a link that is then edited", async () => {
  const site = await open("#model=birth-death&birth=2&death=n");
  await site.type("death", "n^2");
  await site.choose("preset", "Two modes");
  await site.type("a", 2);
  await site.click("Queue");
  await site.click("Pin");
  await site.visit(`${server.url}#lambda=9&mu=10`);
  await site.type("mu", 11);
  await site.fragment();
  const later = await site.newWindow();
  assert.equal(await later.fragment(), "#lambda=9&mu=11");
  await later.click("Undo");
  assert.equal(await pins(later), 1);
  await later.click("Birth–death");
  await later.choose("preset", "Back to your own model");
  assert.equal(await value(later, "death"), "n^2");
});

test("Undo and Redo work on every tab, by button and by key, and leave the view alone", async () => {
  const site = await open();
  for (const [title, name] of [["Queue", "mu"], ["Birth–death", "lambda"], ["Markov chain", "alpha"], ["Arrivals", "lag"]]) {
    await site.click(title);
    const before = await value(site, name);
    await site.type(name, 0.7);
    await site.page.keyboard.press("Control+z");
    assert.equal(await site.settle().then(() => value(site, name)), before, title);
    await site.click("Redo");
    assert.equal(await value(site, name), "0.7", title);
  }
  await site.click("Queue");
  await site.click("Formulas");
  await site.click("Undo");
  assert.equal(await site.fragment(), "#lambda=4&mu=1.5&s=3&K=10&view.panel=formulas");
});

test("every tab's model and pins survive a reload, even at once, and so does a chain at fault", async () => {
  const site = await open();
  await site.click("Pin");
  await site.type("s", 5);
  await site.click("Markov chain");
  await cell(site, 1, 0).fill("2*");
  await site.click("Birth–death");
  await site.slide("mu", 0.5);
  await site.slide("lambda", 3);
  await reload(site);
  assert.deepEqual([await tab(site), await value(site, "lambda"), await value(site, "mu")], ["Birth–death", "3", "0.5"]);
  await site.click("Markov chain");
  assert.equal(await cell(site, 1, 0).inputValue(), "2*");
  await site.click("Queue");
  assert.deepEqual([await value(site, "s"), await pins(site)], ["5", 1]);
});

test("a link wins over stored work and does not replace it; starting afresh forgets it", async () => {
  const first = await open();
  await first.type("lambda", 2);
  await first.click("Arrivals");
  const linked = await first.newWindow("#lambda=9&mu=10");
  assert.equal(await value(linked, "lambda"), "9");
  const bare = await first.newWindow();
  assert.equal(await value(bare, "lambda"), "2");
  assert.match(await bare.text(".notice"), /as you left it/);
  await bare.click("Start afresh");
  assert.equal(await value(bare, "lambda"), "4");
  assert.equal(await value(await first.newWindow(), "lambda"), "4");
  await bare.click("Undo");
  assert.equal(await value(bare, "lambda"), "2");
});

test("two windows do not spoil each other's work", async () => {
  const one = await open();
  const two = await one.newWindow();
  for (const [site, lambda] of [[one, 1], [two, 2]]) {
    await site.page.bringToFront();
    await site.type("lambda", lambda);
    await site.click("Arrivals");
  }
  await one.page.bringToFront();
  await reload(one);
  await one.click("Queue");
  assert.equal(await value(one, "lambda"), "1");
  const later = await one.newWindow();
  assert.equal(await value(later, "lambda"), "2");
  await later.click("Undo");
  assert.equal(await value(later, "lambda"), "1");
});

test("version 1 work opens whole, and damaged or forbidden storage does no harm", async () => {
  const stored = readFileSync(new URL("../fixtures/v1/work.json", import.meta.url), "utf8");
  const scripts = [
    [(text) => localStorage.setItem("sojourn.work.queue", text), "7", 1],
    [(text) => localStorage.setItem("sojourn.work.queue", text.slice(0, 70)), "4", 0],
    [() => ["localStorage", "sessionStorage"].forEach((name) => Object.defineProperty(window, name, { get() { throw new Error("no"); } })), "4", 0],
  ];
  for (const [script, lambda, pinned] of scripts) {
    const site = await blank();
    await site.page.addInitScript(script, stored);
    await site.visit(server.url);
    assert.deepEqual([await value(site, "lambda"), await pins(site), await site.alerts()], [lambda, pinned, []]);
  }
});

test("dragging s past K and back restores K, unless K was then set by hand", async () => {
  const site = await open();
  const names = [];
  for (const servers of [15, 12, 4]) names.push(await site.slide("s", servers).then(() => value(site, "kendall")));
  assert.deepEqual(names, ["M/M/15/15", "M/M/12/12", "M/M/4/10"]);
  await site.slide("s", 15);
  await site.slide("K", 20);
  await site.slide("s", 4);
  assert.equal(await value(site, "kendall"), "M/M/4/20");
  assertNear(await site.measure("rho"), 2 / 3);
});
