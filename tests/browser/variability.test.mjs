// Shapes, disciplines, classes and the Details panel.
import assert from "node:assert/strict";
import { test } from "node:test";
import { PHONE, assertNear, open } from "./site.mjs";

const M_M_1 = "#lambda=0.8&mu=1";
const unfold = async (site, title) => {
  await site.page.locator("summary", { hasText: title }).click();
  await site.settle();
};
const listing = (site, key) => site.text(`[data-listing=${key}]`);

test("a shape and its slider move the wait as Pollaczek and Khinchine say", async () => {
  const site = await open(M_M_1);
  await unfold(site, "Variability");
  await site.choose("service", "deterministic");
  assert.equal(await site.field("kendall").inputValue(), "M/D/1");
  assertNear(await site.measure("Wq"), 2);
  const sketch = () => site.page.locator("[data-shape=service] .density").getAttribute("d");
  for (const kind of ["lognormal", "hyperexponential", "coxian", "phase-type"]) {
    await site.choose("service", kind);
    const before = await sketch();
    await site.slide("service-scv", 3);
    assertNear(await site.measure("Wq"), 8, 1e-8);
    assert.notEqual(await sketch(), before);
  }
  assert.match(await site.fragment(), /service\.kind=phase-type/);
});

test("a Kendall name sets the controls, and G/G/1 is exact, with the textbook beside it", async () => {
  const site = await open(M_M_1);
  await site.type("kendall", "m/e2/3/10");
  assert.equal(await site.field("service-k").inputValue(), "2");
  await site.type("kendall", "G/G/1");
  assert.equal(await site.text(".remarks .method"), "exact");
  assert.match(await site.text(".remarks"), /Krämer[^]*Kingman/);
  assert.match(await site.text("[data-measure=var_n] b"), /^≈/);
  assert.match(await site.text("[data-figure=sweep]"), /textbook[^]*Kingman/);
  await site.type("kendall", "M/G/1-LCFS-PR");
  assertNear(await site.measure("W"), 5);
});

test("a general queue is fitted, and its tiles, question, sweep, sizing, formulas and solve give one number", async () => {
  const site = await open("#lambda=2.4&mu=1&s=3&service.kind=lognormal&service.scv=2&view.question=mean wait&view.measure=Wq");
  assert.deepEqual(await site.page.locator(".headline .method, .plots .method").allInnerTexts(), Array(5).fill("approximate"));
  const solved = await site.page.evaluate(() => window.sojourn.solve({ lambda: 2.4, mu: 1, s: 3, service: { kind: "lognormal", scv: 2 } }));
  assert.deepEqual([solved.method, solved.utilisation, solved.exact.includes("utilisation")], ["approximate", 2.4 / 3, true]);
  assertNear(await site.measure("Wq"), solved.Wq);
  assertNear(Number(await site.page.locator("[data-answer=question]").getAttribute("data-value")), solved.Wq);
  assert.ok((await site.canvas("sweep").getAttribute("aria-label")).includes(solved.Wq.toPrecision(3)));
  await site.click("Size it");
  assert.ok((await site.page.locator(".panel tr", { hasText: /^3/ }).innerText()).includes(solved.Wq.toPrecision(2)));
  await site.click("Formulas");
  assert.match(await site.text(".formulas"), new RegExp(`${Number(solved.Wq.toPrecision(5))}[^]*Allen–Cunneen`));
});

test("a pasted column is read, a bad one loses nothing, and both outlast another choice", async () => {
  const site = await open(`${M_M_1}&service.kind=empirical&service.values=[1,2]`);
  const box = site.page.locator("textarea[name=service-values]");
  await box.fill("Minutes\r\n0,5\r\n1,5\r\n");
  await site.settle();
  assertNear(await site.measure("Wq"), 2.5);
  await box.fill("1\nsoon\n3");
  assert.match((await site.alerts())[0], /Value 2/);
  await site.choose("service", "erlang");
  await site.choose("service", "empirical");
  assertNear(await site.measure("Wq"), 2.5);
  assert.equal(await box.inputValue(), "0.5\n1.5");
});

test("a third phase can be typed one list at a time", async () => {
  const site = await open(`${M_M_1}&service.kind=hyperexponential&service.p=[0.5,0.5]&service.rates=[1,2]`);
  await site.type("service-p", "0.5, 0.3, 0.2");
  assert.match((await site.alerts())[0], /one chance for each rate/);
  await site.type("service-rates", "1, 2, 3");
  assert.deepEqual(await site.alerts(), []);
  assert.equal(await site.field("kendall").inputValue(), "M/H3/1");
});

test("priorities bring classes, whose shares always add up", async () => {
  const site = await open(`${M_M_1}&view.panel=details&view.family=none`);
  await unfold(site, "Discipline");
  await site.choose("discipline", "priority-pr");
  await site.slide("class-1-share", 0.25);
  assert.equal(await site.field("class-2-share").inputValue(), "0.75");
  assert.match(await listing(site, "classes"), /1\.250[^]*6\.250/);
  await site.type("class-1-mu", 2);
  assertNear(await site.measure("rho"), 0.7);
  await site.click("Add a class");
  await site.click("Remove class 2");
  assert.equal(await site.page.locator("[data-listing=classes] tbody tr").count(), 2);
  await site.choose("discipline", "rr");
  await site.type("quantum", "0");
  assert.match((await site.alerts())[0], /above zero/);
});

test("the Details panel gives the embedded chain, the busy period and each discipline's variance", async () => {
  const site = await open(`${M_M_1}&service=deterministic&view.panel=details`);
  assert.match(await listing(site, "facts"), /Mean busy period\s+5\.000/);
  assert.match(await listing(site, "disciplines"), /First come[^\n]*5\.333\nLast come[^\n]*42\.67\nRandom[^\n]*11\.56/);
  assert.ok(await site.canvas("steps").isVisible());
});

test("the open controls are accessible and fit a phone", async () => {
  const classes = "classes.1.share=0.3&classes.2.share=0.7&discipline=dynamic-priority";
  const shapes = "arrival.kind=coxian&arrival.rates=[2,1]&arrival.go_on=[0.5]&service.kind=empirical&service.values=[1,2]";
  const site = await open(`${M_M_1}&${shapes}&${classes}&view.panel=details`, PHONE);
  assert.deepEqual(await site.violations(), []);
  assert.equal(await site.page.evaluate(() => document.documentElement.scrollWidth), 375);
});
