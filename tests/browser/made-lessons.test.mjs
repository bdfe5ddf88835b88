// Lessons that a lecturer makes and hands out.
import assert from "node:assert/strict";
import { test } from "node:test";
import { steps } from "./lesson-steps.mjs";
import { open, PHONE, server } from "./site.mjs";

const AWKWARD = '<img src=x onerror=alert(1)> &amp; 100% #1 + {a}, "b"\nשלום 👩‍🏫';
const MADE = "view.lesson=made&view.made.question=Why&view.made.choice1=A&view.made.choice2=B";

const part = (site, key) => site.page.locator(`[name="lesson-${key}"]`);
const content = (site, selector) => site.page.locator(selector).allTextContents();

async function write(site, texts) {
  for (const [key, text] of Object.entries(texts)) await part(site, key).fill(text);
  await site.settle();
}

async function begin(fragment, texts = {}) {
  const site = await open(fragment);
  await site.click("Share");
  await site.click("Make a lesson");
  await write(site, { question: "Why?", choice1: "0.50", choice2: "1e3", ...texts });
  await site.page.getByLabel("Choice 2 is right").check();
  await site.settle();
  return site;
}

test("a lesson is made of the present view, and its text stays text in a link and a file", async () => {
  const site = await begin("#lambda=0.5&mu=1&view.plot=wait", { title: "<b>", question: AWKWARD, explanation: "{{W}} is " });
  await site.page.getByRole("button", { name: /^\{W\} / }).click();
  await site.page.keyboard.type(", from {first_W}.");
  await site.settle();
  assert.match(await site.text(".preview"), /\{W\} is 2, from 2\./);
  assert.equal(await site.page.locator(".maker .qr").count(), 1);
  assert.deepEqual(await site.violations(), []);

  const student = await open(new URL(await part(site, "link").inputValue()).hash);
  assert.deepEqual(await content(student, ".lesson :is(h2, bdi, .choices button)"), ["<b>", AWKWARD, "0.50", "1e3"]);
  assert.match(await student.text(".lesson"), /not one of Sojourn’s own/);
  assert.equal(await student.page.locator(".enlarged").getAttribute("data-figure"), "wait");
  await student.click("1e3");
  await student.slide("lambda", 0.75);
  await student.click("Explain");
  await student.click("File");
  const buffer = await student.saved("Save scenario");

  const later = await open();
  await later.click("File");
  await later.page.locator("input[name=scenario]").setInputFiles({ name: "lesson.json", mimeType: "application/json", buffer });
  await later.page.locator(".lesson .live").first().waitFor();
  assert.match(await later.text(".lesson"), /You were right: 1e3\. \{W\} is 4, from 2\./);
  await later.click("Restart");
  assert.equal(await later.field("lambda").inputValue(), "0.5");
  await later.click("Queue");
  assert.equal(await later.field("lambda").inputValue(), "4");
});

test("the dialog names what is wrong, keeps its draft, and warns of a link too long for a QR code", async () => {
  const site = await begin("#lambda=0.5&mu=1", { explanation: "{Wx} and {2 +}", title: "x".repeat(81) });
  assert.match((await site.alerts()).join("|"), /81 characters, and the limit is 80.*no number called “Wx”.*\{2 \+\}.*cannot be read/);
  assert.equal(await part(site, "link").count(), 0);
  await write(site, { title: "Kept", explanation: "é".repeat(600) });
  assert.match(await site.text(".maker"), /too long for a QR code/);
  await site.page.keyboard.press("Escape");
  await site.page.reload();
  await site.settle();
  await site.click("Lessons");
  await site.click("Make a lesson");
  assert.match(await part(site, "link").inputValue(), /#lambda=0.5&mu=1&view.lesson=made&view.made.title=Kept&/);
  await site.click("Clear the text");
  await site.click("Bring the text back");
  assert.equal(await part(site, "title").inputValue(), "Kept");
});

test("a made lesson is edited again, and starts where it did unless that is changed too", async () => {
  const site = await open(`#lambda=0.5&mu=1&${MADE}&view.made.choice3=C&view.made.answer=3`);
  await site.slide("lambda", 0.8);
  await site.click("Edit");
  await site.click("Remove choice 1");
  assert.match(await part(site, "link").inputValue(), /#lambda=0.5&.*choice1=B&view.made.choice2=C&view.made.answer=2$/);
  await site.page.getByLabel("Start from the model and view as they are now").check();
  await site.click("Open it as a student");
  assert.deepEqual([await content(site, ".choices button"), await site.field("lambda").inputValue()], [["B", "C"], "0.8"]);
  assert.equal(await site.page.locator("dialog").count(), 0);
});

test("a lesson can be made on every tab, and taken on a phone", async () => {
  const site = await open("", PHONE);
  const cases = [
    ["model=birth-death&birth=a&death=n&params.a=3", "{L}", "3"],
    ["model=ctmc&matrix=,1;3,", "{%25pi0}", "75%"],
    ["model=renewal&lambda=2", "{residual}", "0.5"],
  ];
  for (const [model, formula, value] of cases) {
    await site.visit(`${server.url}#${model}&${MADE}&view.made.explanation=It is ${formula}&view.made.answer=1`);
    for await (const step of steps(site)) assert.deepEqual(await site.alerts(), [], step);
    assert.deepEqual(await content(site, ".lesson .live"), [value]);
  }
  await site.click("Edit");
  assert.ok(await site.page.locator("dialog").evaluate((dialog) => dialog.scrollWidth <= dialog.clientWidth));
});

test("a damaged link gives a message, and still shows its model", async () => {
  const site = await open();
  const damages = [
    [MADE, /view.made.answer/],
    ["view.lesson=made&view.made=[1]", /holds no lesson/],
    [`${MADE}&view.made.answer=1&view.made.setup=lambda=x`, /view.made.setup/],
    [`${MADE}&view.made.answer=1&view.made.task=${"x".repeat(50_000)}`, /limit is 500/],
    [`${MADE}&view.made.answer=1&view.made.explanation=a{${"(".repeat(900)}}&view.guess=1&view.explanation=on`, /cannot be read/],
  ];
  for (const [damaged, message] of damages) {
    await site.visit(`${server.url}#lambda=0.3&mu=1&${damaged}`);
    assert.match((await site.alerts()).join(), message);
    assert.equal(await site.field("lambda").inputValue(), "0.3");
  }
});
