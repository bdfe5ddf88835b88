// Awkward hosts and browser features: caching headers, policies, sandboxes, printing, translation and the clipboard.
import assert from "node:assert/strict";
import { cpSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { serve } from "../../scripts/lib/serve.mjs";
import { DIST, HEAVY, assertDrawn, blank, open, scratch, server } from "./site.mjs";

const [, POLICY] = readFileSync(new URL("../../docs/publishing.md", import.meta.url), "utf8").match(/Content-Security-Policy: ([^`]+)/);

async function host(t, headers, folder = DIST) {
  const served = await serve(folder, { base: "/site/", headers });
  t.after(served.close);
  return served;
}

async function visitAndKeep(url) {
  const site = await (await blank({ serviceWorkers: "allow" })).visit(url);
  await site.page.waitForFunction(() => navigator.serviceWorker.controller);
  return site;
}

for (const vary of ["Origin, Accept, User-Agent", "*"]) {
  test(`it works offline when the host sends Vary: ${vary}`, async (t) => {
    const served = await host(t, { vary });
    const site = await visitAndKeep(served.url);
    served.close();
    await site.page.goto("about:blank");
    await assertDrawn(await site.visit(served.url + HEAVY));
  });
}

test("a withdrawn site is withdrawn from the browser too", async (t) => {
  const folder = scratch(t);
  cpSync(DIST, folder, { recursive: true });
  const { page } = await visitAndKeep((await host(t, {}, folder)).url);
  rmSync(join(folder, "index.html"));
  assert.equal((await page.reload()).status(), 404);
  const left = await page.evaluate(async () => [await caches.keys(), (await navigator.serviceWorker.getRegistrations()).length]);
  assert.deepEqual(left, [[], 0]);
});

test("the documented Content Security Policy allows everything, and a stricter one is named", async (t) => {
  const policy = POLICY.replace(/\s+/g, " ").trim();
  const { url } = await host(t, { "content-security-policy": policy });
  for (const name of ["", "sojourn.html"]) {
    const site = await blank({ serviceWorkers: "allow" });
    site.page.on("console", (message) => /Content Security Policy/i.test(message.text()) && site.faults.push(message.text()));
    await assertDrawn(await site.visit(url + name + HEAVY));
    if (!name) await site.page.waitForFunction(() => navigator.serviceWorker.controller);
  }
  const { page } = await blank();
  await page.goto((await host(t, { "content-security-policy": policy.replace(/connect-src[^;]*;/, "") })).url);
  assert.match(await page.getByRole("alert").innerText(), /Content Security Policy.*connect-src/);
});

test("a sandboxed frame is told what to allow, and both cures work", async () => {
  const framed = async (name, sandbox) => {
    const { page } = await blank();
    await page.goto(`${server.url}course-page`);
    await page.setContent(`<iframe src="${server.url}${name}" sandbox="${sandbox}" width="1200" height="700"></iframe>`);
    return page.frameLocator("iframe");
  };
  assert.match(await (await framed("", "allow-scripts")).getByRole("alert").innerText(), /allow-same-origin.*sojourn\.html/);
  for (const cure of [["", "allow-scripts allow-same-origin"], ["sojourn.html", "allow-scripts"]]) {
    const frame = await framed(...cure);
    await frame.getByRole("button", { name: "Birth–death" }).click();
    await frame.locator("input[name=birth]").waitFor();
  }
});

test("a browser that gets a known answer wrong shows no results", async () => {
  const { page } = await blank();
  await page.addInitScript(() => (Math.exp = () => 0.5));
  await page.goto(server.url);
  assert.match(await page.getByRole("alert").innerText(), /known answer wrong/);
  assert.deepEqual(await page.evaluate(() => [typeof window.sojourn, document.querySelector("[data-measure]")]), ["undefined", null]);
});

test("File → Print has the parameters and white plots at the moment of printing", async () => {
  const site = await open("", { colorScheme: "dark" });
  const printed = site.page.evaluate(() => new Promise((resolve) => {
    window.print = () => resolve({
      parameters: document.querySelector(".printed").textContent,
      corners: [...document.querySelectorAll(".plots canvas")].map((canvas) => canvas.getContext("2d").getImageData(0, 0, 1, 1).data[0]),
    });
  }));
  await site.click("File");
  await site.click("Print");
  assert.match((await printed).parameters, /λ = 4\s+μ = 1\.5/);
  assert.deepEqual((await printed).corners, [255, 255, 255, 255]);
  await site.page.locator("html[data-theme=dark]").waitFor();
});

for (const way of ["in one step", "in two steps", "with plain text"]) {
  test(`the page stays live when a translator swaps its text ${way}`, async () => {
    const [site, untouched] = [await open("#lambda=4&mu=1.5&s=3&view.panel=size"), await open("#lambda=4&mu=1.5&s=3&view.panel=size")];
    const translate = (how) => {
      const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
      const texts = [];
      while (walker.nextNode()) if (walker.currentNode.data.trim() && !walker.currentNode.parentElement.closest("font, script, svg, option")) texts.push(walker.currentNode);
      for (const text of texts) {
        const swap = how === "with plain text" ? new Text(text.data) : Object.assign(document.createElement("font"), { textContent: text.data });
        if (how === "in two steps") text.parentNode.insertBefore(swap, text).nextSibling.remove();
        else text.replaceWith(swap);
      }
    };
    for (const [name, text] of [["lambda", "2"], ["lambda", "9"], ["mu", "5 per hour"], ["K", "4"]]) {
      await site.page.evaluate(translate, way);
      for (const one of [site, untouched]) await one.type(name, text);
      assert.equal(await site.text(), await untouched.text());
    }
  });
}

test("with no clipboard, LaTeX is shown ready selected", async () => {
  const site = await blank();
  await site.page.addInitScript(() => Object.defineProperty(navigator, "clipboard", { value: undefined }));
  await site.visit(`${server.url}#lambda=0.8&mu=1&view.panel=formulas`);
  await site.page.locator(".formulas tr", { hasText: "Mean time in the system" }).getByRole("button").click();
  const selected = await site.page.locator("textarea:focus").evaluate((area) => area.value.slice(area.selectionStart, area.selectionEnd));
  assert.equal(selected, String.raw`W = \frac{L}{\lambda} = \frac{4}{0.8} = 5`);
});

test("Share warns of a link to a file, and no link ends in a mark", async () => {
  const site = await (await blank()).visit(`${pathToFileURL(join(DIST, "sojourn.html"))}#model=birth-death&birth=2&death=n!`);
  await site.click("Share");
  assert.match(await site.text("dialog"), /file on this computer/);
  assert.match(await site.field("link").inputValue(), /death=n%21$/);
});

test("the labels −1 and +1 are exported as they are", async () => {
  const site = await open("#model=dtmc&matrix=,0.5;0.5,&labels=-1,+1");
  await site.click("Table and export: Long run");
  assert.match(String(await site.saved("Save CSV")), /\n"-1",0\.5[^]*\n"\+1",0\.5/);
});
