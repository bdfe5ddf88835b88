// Links, files, exports, and everything that earlier releases wrote.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { assertNear, blank, open, server } from "./site.mjs";

const fixture = (name) => readFileSync(new URL(`../fixtures/v1/${name}`, import.meta.url));

async function openFile(site, buffer) {
  await site.click("File");
  await site.page.locator("input[name=scenario]").setInputFiles({ name: "mine.json", mimeType: "application/json", buffer });
  await site.settle();
}

test("the address follows the model, survives a reload, and can be edited by hand", async () => {
  const site = await open();
  await site.slide("lambda", 2.5);
  await site.click("Log scale");
  assert.equal(await site.fragment(), "#lambda=2.5&mu=1.5&s=3&K=10&view.log=on");
  const picture = await site.picture("distribution");
  await site.page.reload();
  assert.equal(await (await site.settle()).picture("distribution"), picture);
  await site.visit(`${server.url}#lambda=1&mu=3`);
  assertNear(await site.measure("W"), 0.5);
});

test("a drag writes the address only when it pauses", async () => {
  const site = await open();
  const writes = await site.slider("lambda").evaluate(async (input) => {
    const written = [];
    const replace = history.replaceState.bind(history);
    history.replaceState = (state, title, url) => replace(state, title, written[written.push(url) - 1]);
    for (let step = 0; step < 30; step++) {
      input.stepUp();
      input.dispatchEvent(new Event("input", { bubbles: true }));
      for (let turn = 0; turn < 20; turn++) await null;
    }
    return written.length;
  });
  assert.equal(writes, 0);
  assert.equal(await site.fragment(), "#lambda=4.3&mu=1.5&s=3&K=10");
});

test("a broken link opens the default model with a message", async () => {
  const site = await open("#lambda=1&mu=2&severs=3");
  assert.match((await site.alerts()).join(), /default model.*severs/);
  assert.equal(await site.field("kendall").inputValue(), "M/M/3/10");
  await site.type("s", 4);
  assert.deepEqual(await site.alerts(), []);
});

test("version 1 links open whole", async () => {
  const site = await open();
  for (const { link, tab, fields = {}, shows = "" } of JSON.parse(fixture("links.json"))) {
    await site.visit(`${server.url}#${link}`);
    assert.deepEqual(await site.alerts(), [], link);
    assert.equal(await site.text("nav [aria-current]"), tab);
    for (const [name, value] of Object.entries(fields)) assert.equal(await site.field(name).inputValue(), value, link);
    assert.ok((await site.text()).includes(shows), link);
    await site.click("Share");
    assert.equal(decodeURI(await site.field("link").inputValue()), decodeURI(`${server.url}#${link}`));
    await site.click("Close");
  }
});

test("a version 1 file opens whole and is saved unchanged; a damaged one changes nothing", async () => {
  const site = await open();
  await openFile(site, Buffer.from(`\ufeff${fixture("scenario.json")}`, "utf16le"));
  assertNear(await site.measure("Wq"), 12);
  await openFile(site, fixture("scenario.json").subarray(0, 60));
  assert.match((await site.alerts()).join(), /nothing has changed/);
  await site.click("File");
  assert.equal(String(await site.saved("Save scenario")), String(fixture("scenario.json")));
});

test("version 1 settings are kept, and the theme can be changed", async () => {
  const site = await blank();
  await site.page.addInitScript((text) => localStorage.setItem("sojourn.settings", text), String(fixture("settings.json")));
  await site.visit(server.url);
  const dark = await site.picture("wait");
  await site.click("Light theme");
  assert.notEqual(await site.picture("wait"), dark);
  assert.equal(await site.page.evaluate(() => localStorage.getItem("sojourn.settings")), '{"version":1,"theme":"light"}');
});

test("a plot exports as SVG, PNG and CSV, and has a table", async () => {
  const site = await open("#lambda=1&mu=2&K=2");
  await site.click("Table and export: State distribution");
  assert.match(await site.text("dialog table"), /0\.5714[^]*0\.2857[^]*0\.1429/);
  assert.match(String(await site.saved("Save SVG")), /^<svg[^]*λ = 1[^]*turned away/);
  assert.equal((await site.saved("Save PNG")).readUInt32BE(16), 1920);
  assertNear(Number(String(await site.saved("Save CSV")).split("\r\n")[1].split(",")[1]), 4 / 7, 1e-14);
});

test("Share gives a QR code, and an embed shows only the chosen controls and plot", async () => {
  const site = await open();
  await site.click("Share");
  assert.ok((await site.page.locator(".qr path").getAttribute("d")).length > 2000);
  await site.page.getByText("Embed in a course page").click();
  await site.choose("embed-plot", "wait");
  const [, address] = (await site.field("embed").inputValue()).match(/src="([^"]+)"/);
  const embedded = await (await blank({ viewport: { width: 700, height: 460 } })).visit(address.replaceAll("&amp;", "&"));
  const visible = (selector, key) => embedded.page.locator(`${selector}:visible`).evaluateAll((all, name) => all.map((one) => one.getAttribute(name)), key);
  assert.deepEqual(await visible("input[type=range]", "name"), ["lambda", "mu"]);
  assert.deepEqual(await visible("canvas", "data-plot"), ["wait"]);
});

test("Present mode enlarges the type, and obeys the keyboard", async () => {
  const site = await open();
  const size = () => site.page.evaluate(() => Number.parseFloat(getComputedStyle(document.body).fontSize));
  const usual = await size();
  await site.click("Present");
  assert.ok((await size()) > 1.3 * usual);
  for (const key of ["3", "s", "ArrowRight"]) await site.page.keyboard.press(key);
  await site.settle();
  assert.ok((await site.canvas("sweep").boundingBox()).height > 400);
  assert.equal(await site.field("s").inputValue(), "4");
  for (const key of ["v", "v"]) await site.page.keyboard.press(key);
  assert.equal(await site.page.locator(".views [aria-pressed=true]").innerText(), "Diagram");
  for (const key of ["1", "Escape", "Escape"]) await site.page.keyboard.press(key);
  await site.settle();
  assert.equal(await size(), usual);
});

test("the printed page has the parameters and no controls", async () => {
  const site = await open("", { colorScheme: "dark" });
  await site.page.emulateMedia({ media: "print" });
  await site.settle();
  assert.match(await site.text(".printed"), /λ = 4\s+μ = 1\.5/);
  assert.equal(await site.page.locator("input:visible, button:visible").count(), 0);
  assert.equal(await site.page.locator("html").getAttribute("data-theme"), "light");
});
