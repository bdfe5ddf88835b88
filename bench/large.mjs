// The largest things that the page takes on: how long each holds up the main thread, and the memory that it needs.
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { longestTask, memory, settled, withPage } from "./probes.mjs";
import { duration, megabytes, table, taskLength } from "./table.mjs";

/** @typedef {import("./probes.mjs").Page} Page */

const MILLION = "#lambda=990000&mu=1&s=1000000&K=1000000";
const CHAIN = "#model=ctmc&matrix=,1;2,";
const STATES = 2000;

/**
 * Presses a button from within the page, since the driver's own search for it would count as a task.
 * @param {Page} page
 * @param {string} caption
 */
const press = (page, caption) => page.evaluate((caption) => {
  [...document.querySelectorAll("button")].find((button) => button.textContent === caption)?.click();
}, caption);

/** Runs in the page: moves λ's slider once a frame, without waiting for the plots. */
async function sweepSlider() {
  const slider = /** @type {HTMLInputElement} */ (document.querySelector("input[type=range][name=lambda]"));
  for (let step = 0; step < 120; step++) {
    slider.stepUp(step % 40 < 20 ? -1 : 1);
    slider.dispatchEvent(new Event("input", { bubbles: true }));
    await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  }
}

/**
 * @param {string} csv the path of a dense matrix
 * @returns {[string, string, (page: Page) => Promise<unknown>][]}
 */
const actions = (csv) => [
  ["Dragging λ of M/M/10⁶/10⁶ for 120 frames", MILLION, (page) => page.evaluate(sweepSlider)],
  ["`solve`: π(t) of M/M/1/K at ρ = 1 to t = K², K = 590,000", "", (page) => page.evaluate(async () => {
    await window.sojourn.solve({ lambda: 1, mu: 1, K: 590_000 }, { times: [590_000 ** 2] });
  })],
  ["`solve`: simulating ten million customers", "", (page) => page.evaluate(async () => {
    await window.sojourn.solve({ lambda: 4, mu: 1, s: 5 }, { simulate: { customers: 1e7 } });
  })],
  ["`solve`: M/LN/1 under round robin, ρ = 0.8, with a quantum of 0.002", "", (page) => page.evaluate(async () => {
    await window.sojourn.solve({ lambda: 0.8, mu: 1, service: { kind: "lognormal", scv: 2 }, discipline: "rr", quantum: 0.002 });
  })],
  ["Opening M/M/3/1999 as a Markov chain", "#lambda=2&mu=1&s=3&K=1999", (page) => press(page, "Open as a Markov chain")],
  ["Opening a dense 2,000-state CSV of 28 MB", CHAIN, async (page) => {
    await press(page, "Paste or open…");
    await page.setInputFiles("input[name=matrix-file]", csv);
  }],
];

/** @param {import("./probes.mjs").Site} site */
export async function large(site) {
  const folder = await mkdtemp(join(tmpdir(), "sojourn-"));
  const csv = join(folder, "dense.csv");
  /** @param {number} i */
  const row = (i) => Array.from({ length: STATES }, (_, j) => (i === j ? "" : (0.5 + ((7 * i + 13 * j + i * j) % 997) / 1e3).toFixed(4)));
  await writeFile(csv, Array.from({ length: STATES }, (_, i) => row(i).join()).join("\n"));
  const rows = [];
  for (const [name, fragment, act] of actions(csv)) {
    rows.push(await withPage(site, fragment, async (page) => {
      const began = Date.now();
      const longest = await longestTask(page, () => act(page).then(() => page.waitForTimeout(50)).then(() => settled(page)));
      return [name, duration(Date.now() - began), taskLength(longest), megabytes((await memory(page)).wasm)];
    }));
  }
  await rm(folder, { recursive: true });
  return table(["Action", "Until all is drawn", "Longest main-thread task", "Most WebAssembly memory"], rows);
}
