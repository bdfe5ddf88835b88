// The Log tab. Every log here is simulated or made up.
import assert from "node:assert/strict";
import { closeSync, ftruncateSync, openSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { layoutFaults } from "./layout-faults.mjs";
import { PHONE, assertNear, open, scratch } from "./site.mjs";

const TAB = "#view.tab=log";
const example = (name) => `${TAB}&view.example=${name}`;
const tab = (site) => site.page.locator("#models [aria-current]").textContent();
const plots = (site) => site.page.locator(".plots canvas").evaluateAll((all) => all.map((one) => one.dataset.plot));
const stamp = (seconds) => new Date(Date.UTC(2026, 2, 16, 9) + 1000 * seconds).toISOString().slice(0, 19).replace("T", " ");

/** One server. A customer comes each minute and needs 100 s or 10 s in turn, so every second one waits 40 s. */
function desk(count = 200, separator = ",") {
  const rows = Array.from({ length: count }, (_, n) => [`secret-${n}`, ...(n % 2 ? [0, 40, 50] : [0, 0, 100]).map((t) => stamp(60 * n + t))]);
  return [["Customer", "Arrival", "Start", "End"], ...rows].map((row) => row.join(separator)).join("\n");
}

const give = (site, text, name = "desk.csv", input = "log-file") =>
  site.page.locator(`input[name=${input}]`).setInputFiles({ name, mimeType: "text/csv", buffer: Buffer.from(text) });

async function choose(site, ...file) {
  await give(site, ...file);
  await site.settle();
}

/** Drops the text as a file, or pastes it. */
async function send(site, kind, text) {
  await site.page.evaluate(([how, content]) => {
    const data = new DataTransfer();
    if (how === "drop") data.items.add(new File([content], "dropped.csv"));
    else data.setData("text/plain", content);
    const options = { bubbles: true, cancelable: true, dataTransfer: data, clipboardData: data };
    document.body.dispatchEvent(how === "drop" ? new DragEvent(how, options) : new ClipboardEvent(how, options));
  }, [kind, text]);
  await site.settle();
}

async function assertDesk(site, name, rows = "200") {
  assert.match(await site.text(".remarks"), new RegExp(`${name}: ${rows} rows used, none left out`));
  assertNear(await site.measure("lambda"), 1 / 60);
  assert.deepEqual([await site.measure("mean_service"), await site.measure("Wq"), await site.measure("servers")], [55, 20, 1]);
}

test("a log comes by choice, drop, paste or File, with no request, and survives a change of tab", async () => {
  const site = await open();
  const requests = [];
  // The browser asks for the icon again at each change of address.
  site.page.context().on("request", (request) => /^blob:|\/icon-\w+\.svg$/.test(request.url()) || requests.push(request.url()));
  await send(site, "drop", desk());
  assert.equal(await tab(site), "Log");
  await assertDesk(site, "dropped.csv");
  await send(site, "paste", desk(100, "\t"));
  await assertDesk(site, "Pasted cells", "100");
  await choose(site, desk(30_000));
  await assertDesk(site, "desk.csv", "30,000");
  await site.click("Markov chain");
  await site.click("Log");
  await site.slide("s", 2);
  assert.match(await site.text(".sentence"), /With 2 servers, the same customers would have waited 0 s on average, not 20 s/);
  await site.click("Queue");
  await site.click("File");
  await choose(site, desk(), "other.CSV", "scenario");
  await assertDesk(site, "other.CSV");
  assert.deepEqual(requests, []);
  await site.click("File");
  await site.click("Start afresh");
  await site.click("Log");
  assert.match(await site.text(), /never leaves this device/);
});

test("a table dropped on the Markov chain tab is a matrix, and once that tab is left, a log", async () => {
  const site = await open("#model=ctmc&matrix=,1;4,");
  await send(site, "drop", ",sun,rain\nsun,0.9,0.1\nrain,0.5,0.5\n");
  assert.match(decodeURIComponent(await site.fragment()), /model=dtmc.*"sun","rain"/);
  await site.click("Queue");
  await send(site, "drop", desk());
  await assertDesk(site, "dropped.csv");
});

test("on a phone, cells are pasted into a box, and the account and the slider are in view", async () => {
  const site = await open(TAB, PHONE);
  await site.click("Paste cells…");
  await site.page.locator("textarea[name=log]").fill(desk(200, "\t"));
  await site.click("Read these cells");
  await assertDesk(site, "Pasted cells");
  for (const part of [site.page.locator(".account"), site.slider("s")]) assert.ok((await part.boundingBox()).y < 640);
  await site.page.locator(".account").click();
  assert.equal(await (await site.settle()).page.locator("select[name=column-2]").inputValue(), "arrival");
  assert.deepEqual(await site.page.evaluate(layoutFaults), []);
});

test("a column's role is changed from a list that keeps the focus, and rows left out are named", async () => {
  const site = await open(TAB);
  await choose(site, desk().replace(stamp(120), "soon"));
  assert.match(await site.text(".remarks"), /199 rows used, 1 left out/);
  await site.click("The file");
  assert.match(await site.text(".left-out"), /1 row was left out because .*line 4/);
  await site.page.locator("select[name=column-4]").focus();
  await site.choose("column-4", "");
  assert.equal(await site.page.locator("[data-measure=mean_service]").count(), 0);
  assert.equal(await site.page.evaluate(() => document.activeElement.name), "column-4");
  assert.deepEqual(await site.violations(), []);
});

test("no result shows until day or month first is answered", async () => {
  const rows = [3, 4, 5].flatMap((day) => [9, 10, 11].map((hour) => `0${day}/0${day + 1}/2026 ${hour}:15`));
  const site = await open(TAB);
  await choose(site, `Arrival\n${rows.join("\n")}`);
  assert.equal(await site.page.locator("[data-measure], canvas").count(), 0);
  assert.deepEqual(await site.violations(), []);
  await site.click("month first");
  await site.click("The file");
  assert.match(await site.text(".columns"), /4 Mar 2026/);
});

test("a refusal, a file that is too large and a cancel each lose nothing", async (t) => {
  const site = await open(TAB);
  await choose(site, desk());
  await site.slide("s", 3);
  await choose(site, "\0\x01\x02\0", "junk.bin");
  assert.equal((await site.alerts()).length, 1);
  await site.click("Back to the last result");

  const huge = join(scratch(t), "huge.csv");
  const handle = openSync(huge, "w");
  ftruncateSync(handle, 201 * 2 ** 20);
  closeSync(handle);
  await site.page.locator("input[name=log-file]").setInputFiles(huge);
  assert.match((await (await site.settle()).alerts()).join(), /nothing has changed.*200 MB/);

  // A worker that is never sent its task stands for a long read.
  await site.page.evaluate(() => (Worker.prototype.postMessage = () => {}));
  await give(site, desk(5000), "slow.csv");
  await site.click("Cancel");
  await assertDesk(site, "desk.csv");
  assert.equal(await site.field("s").inputValue(), "3");
});

test("the slider moves the replay and the models, and Undo takes it back", async () => {
  const site = await open(`${example("help-desk")}&view.panel=check`);
  assert.match(await site.text(".headline"), /3 servers fits this log well[^]*Help desk \(simulated\)/);
  const before = await site.text("[data-listing=check]");
  assert.match(before, /recorded[^]*Steady queue, 3 servers[^]*As a day[^]*replayed/);
  await site.slide("s", 1);
  assert.match(await site.text(".sentence"), /With 1 server, .* overloaded/);
  await site.click("Undo");
  assert.equal(await site.text("[data-listing=check]"), before);
  await site.click("Service shapes");
  await site.choose("shape", "exponential");
  await site.click("The check");
  assert.match(await site.text("[data-listing=check]"), /Steady queue, 3 servers\s+exact[^]*As a day, 3 servers\s+exact/);
});

test("periods can be chosen, and the days that the log has", async () => {
  const site = await open(example("call-centre"));
  const rate = await site.measure("lambda");
  await site.choose("period", "7200");
  assert.match(await site.canvas("arrivals").getAttribute("aria-label"), /peak at .* in 10:00–12:00/);
  await site.choose("days", "tuesday");
  assert.notEqual(await site.measure("lambda"), rate);
  assert.doesNotMatch(await site.text("select[name=days]"), /Sundays/);
  const none = await site.newWindow(`${example("call-centre")}&view.days=sunday`);
  assert.match((await none.alerts()).join(), /No row falls on those days/);
});

test("each model opens in its own tab, where it can be undone", async () => {
  const site = await open(example("call-centre"));
  assert.match(await site.text(".sentence"), /fits badly.*rush hour. Open it as a day/);
  const rate = await site.measure("lambda");
  await site.click("Share");
  assert.match(await site.field("link").inputValue(), /model=schedule/);
  await site.click("Close");
  await site.click("Open as a queue");
  assert.match(await site.text(".notice"), /fitted to “Call centre \(simulated\)”/);
  assertNear(Number(await site.field("lambda").inputValue()), 60 * rate, 1e-3);
  await site.click("Undo");
  assert.equal(await site.field("lambda").inputValue(), "4");
  await site.click("Log");
  await site.click("Open as a day");
  assert.match(await site.fragment(), /model=schedule.*opens=08:00.*s=\[/);
  assert.match(await site.text(".sentence"), /within 20\ss/);
  await site.page.goBack();
  await (await site.settle()).choose("preset", "machines");
  assert.match(await site.text(".sentence"), /“Scrapped” is never left/);
  await site.click("Open as a Markov chain");
  assert.match(await site.fragment(), /model=ctmc/);
  await site.click("Log");
  await site.click("In steps");
  await site.click("Open as a Markov chain");
  assert.match(await site.fragment(), /model=dtmc/);
});

test("a chain too large for a link opens, and is saved whole", async () => {
  const site = await open(TAB);
  await choose(site, `State\n${Array.from({ length: 1500 }, (_, n) => `s${n % 500}`).join("\n")}`);
  assert.equal(await site.page.locator("[data-listing=moves] tbody tr").count(), 300);
  await site.click("File");
  assert.equal(JSON.parse(await site.saved("Save scenario")).labels.length, 500);
  await site.click("Close");
  await site.click("Open as a Markov chain");
  assert.deepEqual([await tab(site), await site.alerts()], ["Markov chain", []]);
  assert.match(await site.text(), /500/);
});

test("links and files hold the fitted model, and nothing holds a row", async () => {
  const site = await open(TAB);
  await site.click("Share");
  assert.match(await site.text("dialog"), /no model to share yet/);
  await site.click("Close");
  await choose(site, desk(), "secret.csv");
  await site.slide("s", 2);
  await site.click("Share");
  const link = await site.field("link").inputValue();
  await site.click("Close");
  await site.click("File");
  const file = String(await site.saved("Save scenario"));
  assert.deepEqual([JSON.parse(file).lambda, JSON.parse(file).s, JSON.parse(file).unit], [1, 2, "min"]);
  assert.equal(await site.fragment(), `${TAB}&view.servers=2`);
  const kept = await site.page.evaluate(() => JSON.stringify([localStorage, sessionStorage, history.state]));
  assert.doesNotMatch(link + file + kept, /secret|2026/);
  const other = await site.newWindow(new URL(link).hash);
  assert.deepEqual([await tab(other), await other.field("s").inputValue()], ["Queue", "2"]);
  await site.page.reload();
  assert.match(await (await site.settle()).text(), /From a log to a model/);
});

test("what a file lacks is asked for, or taken from the file before", async () => {
  const site = await open(TAB);
  await choose(site, `Arrival\n${Array.from({ length: 200 }, (_, n) => stamp(60 * n + ((n * n) % 50))).join("\n")}`, "door.csv");
  assert.deepEqual(await plots(site), ["arrivals", "gaps"]);
  await site.type("mean-service", "soon");
  assert.equal((await site.alerts()).length, 1);
  await site.type("mean-service", "90 s");
  assert.match(await site.text(".sentence"), /With 2 servers, a steady queue gives/);
  await choose(site, `Service time (s)\n${"20\n30\n40\n".repeat(40)}`, "till.csv");
  assert.ok(!(await plots(site)).includes("wait"));
  await site.click("Use the arrivals of “door.csv”");
  assert.equal(await site.field("mean-service").inputValue(), "30 s");
  assert.match(await site.text(".sentence"), /With 1 server, a steady queue gives/);
});

test("markup in a name, a heading or a state stays text, on the page and in exports", async () => {
  const site = await open(TAB);
  await choose(site, `state,<img src=x>\n${"<u>up</u>,1\n=1+1,2\n".repeat(5)}`, "<u>x.csv");
  assert.match(await site.text(), /<u>x.csv[^]*<u>up<\/u> → =1\+1/);
  assert.match(String(await site.saved("Save CSV")), /"'=1\+1"/);
  await site.click("Table and export: In each state");
  assert.match(String(await site.saved("Save SVG")), /\(recorded\)[^]*&lt;u&gt;up/);
  await site.click("Close");
  await site.click("The file");
  assert.match(await site.text(".columns"), /<img src=x>/);
  assert.equal(await site.page.locator("main :is(u, img)").count(), 0);
});

test("a saved example reads as the example does, which does not displace one's own log", async () => {
  const site = await open(example("help-desk"));
  const sentence = await site.text(".sentence");
  await choose(site, await site.saved("Save CSV: Help desk"), "mine.csv");
  assert.equal(await site.text(".sentence"), sentence);
  await site.choose("preset", "web-requests");
  assert.match(await site.text(".sentence"), /bursts/);
  await site.choose("preset", "own");
  assert.match(await site.text(".remarks"), /mine.csv/);
});

for (const colorScheme of ["light", "dark"]) {
  test(`axe-core finds nothing in any view of a log in the ${colorScheme} theme`, async () => {
    for (const name of ["call-centre", "machines"]) {
      const site = await open(example(name), { colorScheme });
      for (const view of await site.page.locator(".views button").all()) {
        await view.click();
        assert.deepEqual(await (await site.settle()).violations(), [], await view.innerText());
      }
    }
  });
}
