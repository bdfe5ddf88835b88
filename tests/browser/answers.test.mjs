// A chain's questions, the queue's examples, and sizing in plain words.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertNear, open } from "./site.mjs";

const RUIN = "#model=dtmc&matrix=,,,,;1-p,,p,,;,1-p,,p,;,,1-p,,p;,,,,&labels=broke,one,two,three,rich&params.p=0.5";
const MACHINE = "#model=ctmc&matrix=,a;4,&labels=up,down&params.a=1&unit=h";

const value = async (site, key) => Number(await site.page.locator(`[data-answer=${key}]`).getAttribute("data-value"));
const said = (site, key) => site.text(`[data-answer=${key}]`);
const typed = (site, name) => site.field(name).inputValue();
const pick = (site, key, label) => site.choose(`${key}-state`, { label });

async function paste(site, text) {
  await site.click("Paste or open…");
  await site.page.locator("textarea").fill(text);
  await site.click("Use this matrix");
}

test("the chance of one state before another follows its labels and the sliders", async () => {
  const site = await open(`${RUIN}&view.panel=first`);
  assert.equal(await said(site, "first"), "From “one”, the chance of reaching “rich” before “broke” is 0.25.");
  await pick(site, "start", "two");
  await pick(site, "avoid", "one");
  await site.slide("p", 0.4);
  assertNear(await value(site, "first"), 0.5 / (1.5 ** 3 - 1));
  assertNear(await value(await open(await site.fragment()), "first"), 0.5 / (1.5 ** 3 - 1));
  await pick(site, "avoid", "rich");
  assert.match(await said(site, "first"), /Choose two different states/);
});

test("visits are counted for ever, or until a state", async () => {
  const site = await open(`${RUIN}&view.panel=visits&view.start=two`);
  assertNear(await value(site, "visits"), 4);
  assert.match(await site.text(".panel"), /broke\s+∞\s+one\s+1\.000\s+two\s+2\.000/);
  const machine = await open(`${MACHINE}&view.panel=visits`);
  assertNear(await value(machine, "visits"), 1);
  await pick(machine, "stop", "up");
  assert.match(await said(machine, "visits"), /until its first return, the chain takes on average 1\.25 h/);
});

test("a power is typed, kept in the link, and converted with the unit", async () => {
  const site = await open("#model=dtmc&matrix=0,1,0;0,0,1;1,0,0&view.panel=powers");
  await site.type("power", "1,000,000,001");
  const again = await open(await site.fragment());
  assert.match(await said(again, "power"), /^After 1,000,000,001 steps .* 1 for “2”/);
  await site.type("power", 2.5);
  assert.match((await site.alerts()).join(), /whole number of steps/);

  const machine = await open(`${MACHINE}&view.panel=powers&view.power=0.25`);
  await machine.choose("unit", "min");
  assert.equal(await typed(machine, "power"), "15");
  assert.match(await said(machine, "power"), new RegExp((0.8 + 0.2 * Math.exp(-1.25)).toFixed(4)));
});

test("rewards are typed for each state, and follow the sliders, the unit and their states", async () => {
  const site = await open(`${MACHINE}&view.panel=rewards`);
  await site.type("reward-0", "£60");
  await site.type("reward-1", -120);
  assert.match(await said(site, "reward"), /earns 24 an hour in the long run, so the total has no limit/);
  await site.type("discount", "100%");
  await site.slide("a", 2);
  // (rI − Q)v = R, with r = 1.
  assertNear(await value(site, "reward"), 60 / 7);
  assert.deepEqual(await site.violations(), []);
  await site.type("reward-1", "lots");
  assert.match((await site.alerts()).join(), /Reward in down.*not a number/);
  await site.field("reward-1").press("Escape");
  await site.choose("unit", "min");
  assertNear(await value(site, "reward"), 60 / 7);
  assert.deepEqual([await typed(site, "reward-0"), await typed(site, "reward-1")], ["1", "-2"]);

  await paste(site, ",down,up\ndown,,3\nup,1,");
  assert.deepEqual([await typed(site, "reward-0"), await typed(site, "reward-1")], ["-2", "1"]);
  await site.type("start", "up");
  await site.click("Overview");
  await site.click("Add state");
  await site.page.locator('[data-state="0"]').press("Delete");
  await site.click("Rewards");
  assert.deepEqual([await typed(site, "reward-0"), await typed(site, "reward-1"), await typed(site, "start")], ["1", "0", "up"]);
});

test("a matrix too large for a link starts where something happens, and takes rewards", async () => {
  const site = await open(`${MACHINE}&view.panel=rewards`);
  const size = 230;
  const row = (from) => Array.from({ length: size }, (_, to) => (to === from ? "" : from === 0 ? "0" : "0.25")).join(",");
  const buffer = Buffer.from(Array.from({ length: size }, (_, from) => row(from)).join("\n"));
  await site.click("Paste or open…");
  await site.page.locator("input[name=matrix-file]").setInputFiles({ name: "chain.csv", mimeType: "text/csv", buffer });
  await site.settle();
  assert.match(await site.text(".notice"), /It starts in “1”, since “0” is never left/);
  await site.type("reward", "1 2 3");
  assert.match((await site.alerts()).join(), /3 rewards for 230 states/);
  await site.type("reward", `0${" 3".repeat(size - 1)}`);
  assertNear(await value(site, "reward"), 12);
  await site.click("Which first");
  await site.type("avoid-state", "7");
  assertNear(await value(site, "first"), 1 / 3);
  await site.fragment();
  await site.page.reload();
  await site.settle();
  await site.click("Rewards");
  assertNear(await value(site, "reward"), 12);
});

test("solve takes rewards beside a block of 2,000 states", async () => {
  const site = await open();
  const report = await site.page.evaluate(() => {
    const matrix = Array.from({ length: 2000 }, (_, from) => Array.from({ length: 2000 }, (_, to) => +(from % 1999 > 0 && Math.abs(to - from) === 1)));
    const reward = Float64Array.from(matrix, (_, state) => +(state % 1999 > 0));
    return window.sojourn.solve({ model: "ctmc", matrix, reward }, { start: 500, target: 1999, avoid: 0 });
  });
  assertNear(report.hit_probability, 500 / 1999);
  assertNear(report.total_reward, (500 * 1499) / 2);
  assert.deepEqual([report.time_in_state[0], report.reward_rate], [null, 0]);
});

test("a chain begins blank in either clock, and Undo brings the old one back", async () => {
  for (const [fragment, entry] of [[MACHINE, "rate"], [RUIN, "probability"]]) {
    const site = await open(`${fragment}&view.panel=first&view.start=1`);
    const before = await site.text(".sentence");
    await site.click("Begin blank");
    assert.match(await site.text(".sentence"), new RegExp(`No arcs yet. Type a ${entry}`));
    await site.page.locator('[data-cell="0 1"]:focus').waitFor();
    await site.page.keyboard.type("1/2\n");
    await site.settle();
    assertNear(await site.measure("absorption_time"), 2);
    await site.click("Undo");
    await site.click("Undo");
    assert.equal(await site.text(".sentence"), before);
  }
});

test("a linked chain starts where something happens, unless told otherwise, and solve does not", async () => {
  const site = await open(RUIN);
  assert.match(await site.text(".remarks"), /It starts in “one”, since “broke” is never left/);
  assertNear(await site.measure("absorption_time"), 3);
  await site.type("start", "broke");
  assert.equal(await (await open(await site.fragment())).measure("absorption_time"), 0);
  const report = await site.page.evaluate(() => window.sojourn.solve({ model: "dtmc", matrix: "1 0; .5 .5" }));
  assert.deepEqual(report.time_in_state, [null, 0]);
});

test("the chain's views fit on one line", async () => {
  const site = await open(RUIN);
  const tops = await site.page.$$eval(".views button", (buttons) => buttons.map((button) => button.offsetTop));
  assert.equal(new Set(tops).size, 1);
});

test("each example of a queue comes with its question, and there is a way back", async () => {
  const site = await open("#lambda=7&mu=2&s=5&view.panel=size");
  for (const [name, sentence, servers] of [
    ["Bank", "4 servers keep the mean wait to 25 s.", "tellers"],
    ["Web server", "With room for 69, 8 servers turn away 0.1% of arrivals.", "workers"],
    ["Clinic", "4 servers answer 93% within 15 min.", "doctors"],
    ["Repair shop", "3 servers cost least: 1171 a day in all.", "mechanics"],
    ["Call centre", "32 servers answer 83% within 20 s.", "agents"],
  ]) {
    await site.choose("preset", name);
    assert.equal(await said(site, "size"), sentence);
    assert.match(await site.text(".kendall .hint"), new RegExp(servers));
  }
  assert.deepEqual(await site.violations(), []);
  await site.click("Apply");
  assert.equal(await site.page.locator("select[name=preset]").inputValue(), "Call centre");
  await site.choose("preset", "Back to your own model");
  assert.deepEqual([await typed(site, "lambda"), await site.text(".kendall .hint")], ["7", ""]);
});

test("on a phone the answer of Size it needs no scrolling, and its printed page needs no symbols", async () => {
  const fragment = "#unit=min&lambda=400/h&mu=4.5min&theta=2min&s=3&K=10&view.panel=size&view.target=service&view.within=20s";
  const site = await open(fragment, { viewport: { width: 360, height: 640 } });
  const [answer, panel] = await Promise.all([".answer", ".panel"].map((part) => site.page.locator(part).boundingBox()));
  assert.ok(answer.y >= panel.y && answer.y + answer.height <= panel.y + panel.height);
  assert.equal(String(await site.page.pdf({ format: "Letter" })).match(/\/Type \/Page\b/g).length, 1);
  await site.page.emulateMedia({ media: "print" });
  await site.settle();
  const text = await site.text("body");
  for (const words of ["32 servers answer 83% within 20 s", "400 an hour", "4.5 min", "give up after 2 min", "For 10", "at least 80%", "Exact"]) {
    assert.ok(text.includes(words), words);
  }
  assert.doesNotMatch(text, /[λμρθ=∞]|Wq|M\/M|\bK\b/);
});

test("the jump chain and the classes lead with their plots", async () => {
  for (const [fragment, id, summary] of [
    [`${MACHINE}&view.panel=jumps`, "jump-shares", /gets 50% of the visits/],
    ["#lambda=0.5&mu=1&discipline=priority-pr&classes.1.share=0.4&classes.2.share=0.6&view.panel=details", "classes", /class 1 1\.25/],
  ]) {
    const site = await open(fragment, { viewport: { width: 360, height: 640 } });
    assert.match(await site.canvas(id).getAttribute("aria-label"), summary);
    const [plot, panel] = await Promise.all([site.canvas(id), site.page.locator(".panel")].map((part) => part.boundingBox()));
    assert.ok(plot.height >= 150 && plot.y + plot.height <= panel.y + panel.height, id);
  }
});
