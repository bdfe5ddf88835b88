// A planner's questions: staffing a forecast day, and sizing a queue with shrinkage, a cap and a rule for those who give up.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertNear, open, PHONE } from "./site.mjs";

const TEN_ERLANGS = "#unit=min&lambda=200/h&mu=3min&s=11&view.panel=size&view.target=service&view.within=20s";
const IMPATIENT = "#unit=min&lambda=400/h&mu=4.5min&theta=2min&s=30&view.panel=size&view.target=service&view.within=20s";

const output = (site, name) => site.page.locator(`[data-answer=${name}]`);
const answer = async (site, name) => Number(await output(site, name).getAttribute("data-value"));
const solve = (site, scenario, ask) => site.page.evaluate((given) => window.sojourn.solve(...given), [scenario, ask]);
const pages = async (site, format) => String(await site.page.pdf({ format })).match(/\/Type \/Page\b/g).length;
const unfold = (site) => site.page.getByText("More for planners").click();

test("shrinkage and a cap on occupancy are folded away, and then are in the answer, the link and the printed page", async () => {
  const site = await open(TEN_ERLANGS);
  assert.deepEqual([await answer(site, "size"), await site.field("shrinkage").count()], [14, 0]);
  await unfold(site);
  await site.type("shrinkage", "30");
  assert.equal(await output(site, "size").innerText(), "14 servers answer 89% within 20 s; with 30% shrinkage, roster 20 people.");
  await site.type("max_occupancy", "65%");
  assert.equal(await answer(site, "size"), Math.ceil(10 / 0.65));
  assert.match(await site.text(".sizing"), /the cap on occupancy sets that number.*roster 23 people[^]*Without the cap, the answer is 14 servers/);

  const again = await open(await site.fragment());
  assert.deepEqual([await answer(again, "size"), await again.field("shrinkage").inputValue()], [16, "30"]);
  assert.deepEqual(await again.violations(), []);
  assert.equal(await pages(again, "Letter"), 1);
  await again.page.emulateMedia({ media: "print" });
  await again.settle();
  assert.match(await again.text("body"), /busy at most 65% of the time[^]*away for 30% of their rostered time/);
});

test("a shrinkage or a cap that makes no sense is refused, and the answer stands", async () => {
  const site = await open(`${TEN_ERLANGS}&view.shrinkage=30&view.max_occupancy=nonsense`);
  for (const [name, text, cure] of [["shrinkage", "100", /from 0 to 99/], ["shrinkage", "0.3", /30% or 0\.3%/], ["max_occupancy", "0", /100 for no cap/]]) {
    await site.type(name, text);
    assert.match((await site.alerts()).join(), cure);
    assert.match(await output(site, "size").innerText(), /^14 servers .* roster 20 people/);
  }
});

test("leaving out those who give up agrees with the solver's own shares", async () => {
  const site = await open(IMPATIENT);
  assert.equal(await answer(site, "size"), 32);
  await unfold(site);
  await site.choose("giving_up", "out");
  assert.match(await output(site, "size").innerText(), /leaving out those who give up/);
  const level = async (s) => {
    const result = await solve(site, { unit: "min", lambda: "400/h", mu: "4.5 min", theta: "2 min", s }, { within: 1 / 3 });
    return result.service_level / (1 - result.p_abandon);
  };
  const servers = await answer(site, "size");
  assert.ok(servers < 32 && (await level(servers)) >= 0.8 && (await level(servers - 1)) < 0.8, String(servers));
});

test("the speed of answer is the mean wait where nobody gives up, and its limit follows the unit", async () => {
  const site = await open(TEN_ERLANGS.replace(/&view.within=[^&]*/, ""));
  await site.choose("target", "wait");
  const byWait = await answer(site, "size");
  await site.choose("target", "answer");
  assert.match(await output(site, "size").innerText(), new RegExp(`^${byWait} servers keep the mean speed of answer to`));
  await site.choose("unit", "s");
  assert.deepEqual([await site.field("max_answer").inputValue(), await answer(site, "size")], ["6", byWait]);
});

const CALLS = [30, 55, 90, 120, 105, 70, 0, 45];
const HANDLING = [300, 300, 330, 360, 360, 330, 300, 300];
const clock = (index) => `${String(8 + Math.floor(index / 2)).padStart(2, "0")}:${index % 2 ? "30" : "00"}`;
const FORECAST = ["Interval\tCalls\tAHT (s)", ...CALLS.map((calls, index) => [clock(index), calls, HANDLING[index]].join("\t"))].join("\n");

/** So many half hours of a call centre, with Staff it on the stage. */
function centre(periods, more = "") {
  const rates = Array.from({ length: periods }, (_, index) => Math.round(130 + 110 * Math.sin((Math.PI * (index - 14)) / 24)));
  return `#model=schedule&unit=h&period=30min&mu=5min&s=15&lambda=${rates}&view.within=20s&view.panel=staff${more}`;
}

/** The controls have the target's fields too. */
async function typeInPanel(site, name, text) {
  const field = site.page.locator(`.staffing input[name=${name}]`);
  await field.fill(text);
  await field.press("Enter");
  await site.settle();
}

/** A CSV file as a list of values for each heading. */
function columnsOf(bytes) {
  const [headings, ...rows] = String(bytes).trim().split("\r\n").map((line) => line.replaceAll('"', "").split(","));
  return Object.fromEntries(headings.map((heading, at) => [heading, rows.map((row) => row[at])]));
}

async function paste(site, text) {
  await site.click("Paste or open a forecast…");
  await site.page.locator("textarea[name=forecast]").fill(text);
  await site.settle();
  await site.click("Use this forecast");
}

for (const [screen, options] of [["a laptop", {}], ["a phone", PHONE]]) {
  test(`on ${screen} a pasted forecast is staffed, and the exported plan meets the target with no server to spare`, async () => {
    const site = await open("#model=schedule&unit=h&period=1&lambda=6,10,3&mu=12&s=2&theta=4min", options);
    await paste(site, FORECAST);
    await site.click("Staff it");
    await typeInPanel(site, "min_served", "80/20");
    await site.page.locator(".staffing summary").click();
    await typeInPanel(site, "shrinkage", "25");
    assert.match(await output(site, "staff").innerText(), /^[\d.]+ staff hours answer at least 80% within 20 s in every period; with 25% shrinkage/);
    assert.deepEqual(await site.violations(), []);

    const file = await site.saved("Export CSV");
    const plan = columnsOf(file);
    const numbers = (heading) => plan[heading].map(Number);
    const staff = numbers("Staff");
    assert.deepEqual([plan.Time, numbers("Calls"), numbers("Handling time (s)")], [CALLS.map((_, index) => clock(index)), CALLS, HANDLING]);
    assert.deepEqual(numbers("To roster"), staff.map((servers) => Math.ceil(servers / 0.75)));
    assert.equal(await answer(site, "staff"), staff.reduce((sum, servers) => sum + servers) / 2);

    const day = { model: "schedule", period: 1800, lambda: CALLS.map((calls) => calls / 1800), mu: HANDLING.map((time) => 1 / time), theta: 1 / 240 };
    const levels = async (s) => (await solve(site, { ...day, s }, { within: 20 })).periods.map((period) => period.service_level);
    const misses = async (s) => (await levels(s)).filter((level, index) => CALLS[index] > 0 && !(level >= 0.8)).length;
    assert.equal(await misses(staff), 0);
    for (const [index, level] of (await levels(staff)).entries()) {
      if (CALLS[index] > 0) assertNear(numbers("Service level (%)")[index], 100 * level, 1e-6);
      if (staff[index] > 0) assert.ok((await misses(staff.with(index, staff[index] - 1))) > 0, `a server to spare at ${clock(index)}`);
    }
    const cells = (name) => site.page.locator("[data-listing=plans] tr", { has: site.page.getByText(name, { exact: true }) }).locator("td").allInnerTexts();
    for (const name of ["Erlang C", "Lagged Erlang C"]) {
      const [hours, missed] = (await cells(name)).map(parseFloat);
      assert.deepEqual([hours, missed], [numbers(name).reduce((sum, servers) => sum + servers) / 2, await misses(numbers(name))]);
    }

    await paste(site, String(file));
    assert.deepEqual(await cells("Present staff"), await cells("This plan"));
  });
}

test("Apply adopts the plan in place of a scaled staff, and one Undo takes it back", async () => {
  const site = await open(centre(6, "&s_scale=2"));
  const keys = async () => Object.fromEntries(new URLSearchParams((await site.fragment()).slice(1)));
  const [before, plan] = [await keys(), columnsOf(await site.saved("Export CSV"))];
  await site.click("Apply");
  const { s, s_scale: scale } = await keys();
  assert.deepEqual([JSON.parse(s), scale], [plan.Staff.map(Number), undefined]);
  assert.match(await site.text(".headline"), /Every period meets the target/);
  await site.click("Undo");
  assert.deepEqual(await keys(), before);
});

test("where no plan exists the panel says why and what to change, and offers nothing", async () => {
  const site = await open(centre(24, "&K=15"));
  assert.match(await output(site, "staff").innerText(), /no staff meets the target.*Raise K/);
  assert.deepEqual([await output(site, "staff").getAttribute("data-value"), await site.page.locator(".staffing .answer button").count()], ["", 0]);
  await typeInPanel(site, "min_served", "100");
  assert.match(await output(site, "staff").innerText(), /Ask for a little less/);
  await typeInPanel(site, "min_served", "40");
  assert.ok((await answer(site, "staff")) > 0);
});

test("48 periods with every allowance print on one page, without a symbol, from a laptop or a phone", async () => {
  for (const options of [{}, PHONE]) {
    const site = await open(centre(48, "&theta=4min&K=99&view.shrinkage=30&view.max_occupancy=85&view.giving_up=early"), options);
    assert.deepEqual([await pages(site, "A4"), await pages(site, "Letter")], [1, 1]);
    await site.page.emulateMedia({ media: "print" });
    await site.settle();
    const text = await site.text("body");
    assert.match(text, /staff hours answer[^]*Lagged Erlang C[^]*00:00–00:30[^]*23:30–24:00[^]*away for 30%/);
    assert.doesNotMatch(text, /[λμρθ=∞]|Wq|NaN/);
  }
});

test("on a phone the tables of a plan need no sideways scroll", async () => {
  for (const periods of [24, 60, 144]) {
    const site = await open(centre(periods, "&theta=4min&view.shrinkage=30"), PHONE);
    assert.equal(await site.page.locator(".panel").evaluate((panel) => panel.scrollWidth - panel.clientWidth), 0, `${periods} periods`);
  }
});

test("a table that a phone cut into blocks is printed with its rows in line, though some are blank", async () => {
  const site = await open(centre(144, "&opens=08:00&view.shrinkage=30"), PHONE);
  await site.page.emulateMedia({ media: "print" });
  await site.settle();
  const tops = await site.page.locator("[data-listing=plan] tbody").evaluateAll((bodies) => bodies.map((body) => Math.round(body.getBoundingClientRect().top)));
  assert.ok(tops.length > 1 && tops.every((top) => Math.abs(top - tops[0]) <= 1), String(tops));
});

test("a week of half hours prints on one page, with a column for each day", async () => {
  const site = await open(centre(336));
  assert.deepEqual([await site.page.locator("[data-listing=plan] tbody tr").count(), await pages(site, "Letter")], [48, 1]);
  assert.equal(columnsOf(await site.saved("Export CSV")).Staff.length, 336);
});
