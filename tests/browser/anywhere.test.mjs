// Offline, from a file, in Firefox, and when things go wrong.
import assert from "node:assert/strict";
import { cpSync, readFileSync, readdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import puppeteer from "puppeteer-core";
import { serve } from "../../scripts/lib/serve.mjs";
import { DIST, HEAVY, assertDrawn, assertNear, blank, scratch, server } from "./site.mjs";

test("the page says so if the wasm cannot load", async () => {
  const { page } = await blank();
  await page.route("**/*.wasm", (route) => route.fulfill({ status: 404 }));
  await page.goto(server.url);
  assert.match(await page.getByRole("alert").innerText(), /could not load/);
});

test("sojourn.html works alone from a disk, workers and all", async (t) => {
  const copy = join(scratch(t), "sojourn.html");
  cpSync(join(DIST, "sojourn.html"), copy);
  await assertDrawn(await (await blank()).visit(pathToFileURL(copy) + HEAVY));
});

test("after one visit it works offline, and it takes a new release whole", async (t) => {
  const folder = scratch(t);
  cpSync(DIST, folder, { recursive: true });
  const host = await serve(folder, { base: "/site/" });
  t.after(host.close);
  const site = await (await blank({ serviceWorkers: "allow" })).visit(host.url);
  const release = () => site.page.locator("html").getAttribute("data-release");
  const onlyCached = async (id) => {
    const holds = async (wanted) => navigator.serviceWorker.controller && (await caches.keys()).every((name) => name.endsWith(wanted));
    for (let tries = 0; !(await site.page.evaluate(holds, id)); tries++) {
      assert.ok(tries < 300, `release ${id} was never cached`);
      await site.page.waitForTimeout(100);
    }
  };
  const first = await release();
  await onlyCached(first);

  // The next release has another id, and its program has another name. The old program is gone from the host.
  const wasm = readdirSync(folder).find((name) => name.endsWith(".wasm"));
  renameSync(join(folder, wasm), join(folder, "next.wasm"));
  for (const path of ["index.html", "service-worker.js"].map((name) => join(folder, name))) {
    writeFileSync(path, readFileSync(path, "utf8").replaceAll(first, "next-release").replaceAll(wasm, "next.wasm"));
  }
  await site.page.reload();
  await onlyCached("next-release");

  host.close();
  await site.page.goto("about:blank");
  await assertDrawn(await site.visit(host.url + HEAVY));
  assert.equal(await release(), "next-release");
});

test("Firefox solves, draws and runs a worker", async (t) => {
  const firefox = await puppeteer.launch({ browser: "firefox", executablePath: process.env.FIREFOX ?? "/usr/bin/firefox-esr", timeout: 120_000 });
  t.after(() => firefox.close());
  const page = await firefox.newPage();
  await page.setViewport({ width: 1366, height: 768 });
  await page.goto(server.url + HEAVY);
  const settled = () => page.waitForFunction(() => window.sojourn && !document.documentElement.hasAttribute("data-busy"), { timeout: 120_000 });
  await settled();
  assert.match(await page.$eval("[data-plot=transient]", (canvas) => canvas.getAttribute("aria-label")), /The probabilities of states/);
  await page.$eval("[type=range][name=lambda]", (input) => {
    input.value = 50_000;
    input.dispatchEvent(new Event("input", { bubbles: true }));
  });
  await settled();
  assertNear(Number(await page.$eval("[data-measure=L]", (tile) => tile.dataset.value)), 50_000);
  const inked = (canvases) => canvases.map((canvas) => new Set(canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data).size > 50);
  assert.deepEqual(await page.$$eval(".plots canvas", inked), [true, true, true, true]);
});
