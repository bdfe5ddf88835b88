// The course, its three forms of lesson, and the progress that the browser keeps.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { draw, steps } from "./lesson-steps.mjs";
import { assertNear, open, server } from "./site.mjs";

const COURSE = new URL("../../crates/figures/src/lessons/course/", import.meta.url);
const LESSONS = readdirSync(COURSE).sort().flatMap((file) => JSON.parse(readFileSync(new URL(file, COURSE), "utf8")).lessons);
const SMALL = { viewport: { width: 360, height: 640 }, hasTouch: true };

const setting = async (site, key) => new URLSearchParams((await site.fragment()).slice(1)).get(`view.${key}`);
const stored = (site) => site.page.evaluate(() => JSON.parse(localStorage.getItem("sojourn.settings")));
const reload = (site) => site.fragment().then(() => site.page.reload()).then(() => site.settle());

/** The height of the staged plot that lies within the window. */
async function stagedHeight(site) {
  const box = await site.page.locator(".enlarged .canvas canvas").boundingBox({ timeout: 2000 });
  return Math.min(box.y + box.height, site.page.viewportSize().height) - Math.max(box.y, 0);
}

for (const [screen, options, mode, least] of [["a projector", {}, "&view.present=on", 300], ["a phone", SMALL, "", 150]]) {
  test(`on ${screen} each lesson keeps its plot in view, reaches its controls and leads to the next`, async () => {
    const site = await open(`#view.lesson=${LESSONS[0].id}${mode}`, options);
    for (const lesson of LESSONS) {
      assert.equal(await site.text(".lesson h2"), lesson.title);
      const seen = [];
      for await (const step of steps(site)) {
        seen.push(step);
        for (const [caption, path] of Object.entries(step === "try" ? lesson.controls ?? {} : {})) {
          await site.click(`Go to ${caption}`);
          assert.equal(await site.page.evaluate(() => document.activeElement.name), path.split("/").at(-1));
        }
        const height = await stagedHeight(site);
        assert.ok(height >= least, `${lesson.id}, ${step}: ${height} px`);
      }
      assert.deepEqual(seen, ["guess", "try", "explain"]);
      const numbers = await site.page.locator(".lesson .live").allInnerTexts();
      assert.ok(numbers.length > 0 && numbers.every((number) => /\d/.test(number)), `${lesson.id}: ${numbers}`);
      assert.deepEqual(await site.alerts(), []);
      if (lesson !== LESSONS.at(-1)) await site.click("Next lesson");
    }
    await site.click("All lessons");
    assert.match(await site.text(), /You have finished the course/);
  });
}

test("a lesson asks first, then explains with live numbers, and survives a reload", async () => {
  const site = await open("#view.tab=lessons");
  await site.page.locator('[data-lesson="infinite-servers"]').click();
  await site.settle();
  assertNear(await site.measure("L"), 10);
  assert.doesNotMatch(await site.text(".lesson"), /Explain/);
  await site.click("100 ± 30");
  await site.type("lambda", 100);
  await site.click("Explain");
  assert.match(await site.text(".lesson"), /The answer: 100 ± 10[^]*standard deviation 10,/);
  await site.type("lambda", 400);
  await reload(site);
  assert.match(await site.text(".lesson"), /standard deviation 20,/);
  await site.click("Close the lesson");
  assert.equal(await site.fragment(), "#lambda=400&mu=1&s=inf&K=inf&view.plot=distribution");
});

test("released links open whole, with the lesson's subject, and an unknown lesson is named", async () => {
  const site = await open("#lambda=0.9&mu=1&s=1&K=inf&view.lesson=blow-up&view.guess=3&view.explanation=on");
  assert.match(await site.text(".lesson"), /You were right: It doubles[^]*W = 10\./);
  assert.match(await site.canvas("guess").getAttribute("aria-label"), /reaches 25 at ρ = 0.96/);
  await site.visit(`${server.url}#lambda=0.8&mu=1&view.time=mean&view.lesson=settling&view.guess=1`);
  assert.match(await site.text(".lesson"), /You predicted: About 4 times/);
  assert.equal(await site.page.locator(".enlarged").getAttribute("data-figure"), "transient");
  await site.visit(`${server.url}#lambda=0.7&mu=1&view.lesson=nonesuch`);
  assert.match((await site.alerts()).join(), /No lesson is called “nonesuch”/);
  await site.click("Close the lesson");
  assert.equal(await site.fragment(), "#lambda=0.7&mu=1");
});

test("progress is kept beside the theme, outlasts damage, and can be forgotten", async () => {
  const site = await open("#view.lesson=by-hand&view.guess=1");
  await site.page.evaluate(() => localStorage.setItem("sojourn.settings", '{"version":1,"theme":"dark","lessons":7}'));
  const list = await site.newWindow("#view.tab=lessons");
  assert.match(await list.text(), /Start: Why is there[^]*0 of 23 done/);
  await site.click("Explain");
  assert.deepEqual(await stored(site), { version: 1, theme: "dark", lessons: ["by-hand"] });
  await list.page.getByText("1 of 23 done").waitFor();
  assert.equal(await list.page.locator('[data-progress="done"]').getAttribute("data-lesson"), "by-hand");
  await list.click("Forget my progress");
  assert.deepEqual(await stored(list), { version: 1, theme: "dark", lessons: [] });
  await list.click("Bring it back");
  await list.click("Continue: Bursts against even spacing");
  assert.equal(await setting(list, "lesson"), "bursts");
});

test("an embedded lesson stores nothing", async () => {
  const site = await open("#view.lesson=blow-up&view.guess=1&view.explanation=on&view.embed=lambda&view.plot=sweep");
  await site.slide("lambda", 0.5);
  await site.fragment();
  assert.equal(await site.page.evaluate(() => localStorage.length + sessionStorage.length), 0);
});

test("a guess is drawn before any plot shows the curve, and is kept in the link", async () => {
  const site = await open("#lambda=0.8&mu=1&view.lesson=blow-up&view.plot=sweep");
  assert.deepEqual(await site.page.locator("canvas:visible").evaluateAll((all) => all.map((one) => one.dataset.plot)), ["guess"]);
  const before = await site.picture("guess");
  await site.slide("lambda", 0.9);
  assert.equal(await site.picture("guess"), before);
  await draw(site, [[0.5, 0.2], [0.7, 0.25]]);
  await site.click("Show the curve");
  assert.match((await site.alerts()).join(), /right-hand edge/);
  await draw(site, [[0.7, 0.25], [0.99, 0.3]]);
  await site.click("Show the curve");
  const remark = await site.text(".remark");
  assert.match(remark, /too low from ρ = 0.\d+ to 0.96[^]*at ρ = 0.96: you drew [\d.]+, and W is 25\. exact/);
  await reload(site);
  assert.equal(await site.text(".remark"), remark);
  await draw(site, [[0.6, 0.5], [0.4, 0.5]]);
  assert.ok(Number(await site.field("lambda").inputValue()) < 0.5);
  await site.click("Restart");
  assert.equal(await setting(site, "drawing"), null);
});

test("a guess is drawn by finger without scrolling, or by keyboard", async () => {
  const site = await open("#view.lesson=machine-repair", SMALL);
  const [box, touch] = [await site.canvas("guess").boundingBox(), await site.page.context().newCDPSession(site.page)];
  const at = (x, y) => [{ x: box.x + x * box.width, y: box.y + y * box.height }];
  await touch.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: at(0.45, 0.7) });
  for (const point of [at(0.45, 0.2), at(0.7, 0.2), at(0.99, 0.2)]) {
    await touch.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: point });
  }
  await touch.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  assert.equal((await setting(site, "drawing")).split(",").length, 20);
  assert.deepEqual(await site.canvas("guess").boundingBox(), box);

  await site.click("Clear");
  await site.click("Use the keyboard");
  for (const key of ["End", "ArrowUp", "ArrowUp", "ArrowUp", "ArrowUp"]) await site.page.keyboard.press(key);
  assert.equal(await site.page.getByRole("slider", { name: "Pen" }).getAttribute("aria-valuetext"), "N = 30: 9.9");
  await site.page.keyboard.press("Enter");
  await site.settle();
  assert.match(await site.text(".remark"), /Close all the way/);
});

test("customers come by button, space bar or tap, and their run is kept in the link", async () => {
  const site = await open("#view.lesson=by-hand", { ...SMALL, reducedMotion: "reduce" });
  await site.click("Yes, if two come close together");
  await site.page.keyboard.press("Space");
  await site.canvas("simulation").tap();
  await site.slider("mu").focus();
  await site.page.keyboard.press("Space");
  await site.click("Send one in");
  assert.match(await site.text(".by-hand [role=status]"), /^4 of 15 sent/);
  const times = (await setting(site, "sent")).split(",").map(Number);
  // Lindley's recursion, with services of one second.
  let [wait, total] = [0, 0];
  for (let index = 1; index < 4; index++) total += wait = Math.max(0, wait + 1 - (times[index] - times[index - 1]));
  await reload(site);
  assertNear(Number(await site.page.locator(".patterns tbody td").first().innerText()), total / 4, 0.005);
  await site.click("Start again");
  assert.match(await site.text(".by-hand [role=status]"), /^0 of 15 sent/);
});

test("a run is compared with regular and Poisson arrivals, and follows the service rate", async () => {
  const site = await open("#view.lesson=by-hand&view.guess=2&view.sent=0,0.5,4");
  assert.match(await site.text(".patterns"), /0.5 a second, a load of 50%, and waited 0.167 s[^]*Regular\s+0\s+0\s+Poisson\s+0.0\d+ ± [\d.]+\s+0.5/);
  await site.type("mu", 2);
  assert.match(await site.text(".patterns"), /a load of 25%, and nobody waited/);
});

test("the list and each form of lesson are accessible in both themes, and fit a phone", async () => {
  const views = [
    "tab=lessons",
    "lesson=blow-up",
    `lesson=overload&view.guess=drawn&view.drawing=${"9,".repeat(19)}9`,
    "lesson=bursts&view.guess=1&view.explanation=on&view.sent=0,1,5",
    "lesson=little&view.guess=1",
  ];
  for (const options of [{}, { ...SMALL, colorScheme: "dark" }]) {
    const site = await open("", options);
    for (const view of views) {
      await site.visit(`${server.url}#view.${view}`);
      assert.deepEqual(await site.violations(), [], view);
      assert.ok(await site.page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
    }
  }
});
