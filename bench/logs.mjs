// Reading and fitting a log, beside pandas reading the same stamps.
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { memory, timePeer, withPage } from "./probes.mjs";
import { difference } from "./solvers.mjs";
import { duration, figure, megabytes, table } from "./table.mjs";

const SIZES = [1e4, 1e5, 1e6];
const OPENS = Date.UTC(2026, 2, 17);

/** @type {[string, string, (iso: string) => string][]} each spelling's name, its format for pandas, and its writer */
const SPELLINGS = [
  ["ISO", "ISO8601", (iso) => iso.slice(0, 23)],
  ["Day first", "%d/%m/%Y %H:%M:%S", (iso) => `${iso.slice(8, 10)}/${iso.slice(5, 7)}/${iso.slice(0, 4)} ${iso.slice(11, 19)}`],
];

/**
 * A seeded run of M/M/20 at ρ = 0.9, with an arrival every 10 s.
 * @param {number} rows
 * @param {(iso: string) => string} spell
 */
function simulated(rows, spell) {
  let [seed, arrival] = [1, 0];
  const exponential = (/** @type {number} */ mean) => -mean * Math.log((seed = (48_271 * seed) % 2_147_483_647) / 2_147_483_647);
  const stamp = (/** @type {number} */ seconds) => spell(new Date(OPENS + 1000 * seconds).toISOString());
  const [free, lines] = [Array(20).fill(0), ["arrival,start,end"]];
  while (lines.length <= rows) {
    arrival += exponential(10);
    const server = free.indexOf(Math.min(...free));
    const start = Math.max(arrival, free[server]);
    free[server] = start + exponential(180);
    lines.push([arrival, start, free[server]].map(stamp).join());
  }
  return `${lines.join("\n")}\n`;
}

/**
 * Runs in the page: the best time of `fit` over a second and a half, from the file's bytes to the result.
 * @param {HTMLInputElement} input holds the file
 */
async function timeFit(input) {
  const [file] = input.files ?? [];
  let [ms, observed] = [Infinity, { customers: 0, Wq: NaN, mean_service: NaN }];
  // The first run may have to start a worker.
  for (let [runs, end] = [0, performance.now() + 1500]; runs < 2 || performance.now() < end; runs++) {
    const [bytes, began] = [new Uint8Array(await file.arrayBuffer()), performance.now()];
    ({ observed } = await window.sojourn.fit(bytes, { unit: "s" }));
    ms = Math.min(ms, performance.now() - began);
  }
  return { ms, observed };
}

/**
 * @param {import("./probes.mjs").Page} page
 * @param {string} path
 */
async function fitted(page, path) {
  const input = await page.evaluateHandle(() => document.body.appendChild(Object.assign(document.createElement("input"), { type: "file" })));
  await input.setInputFiles(path);
  return { ...(await input.evaluate(timeFit)), wasm: (await memory(page)).wasm };
}

/** @param {import("./probes.mjs").Site} site */
export async function logs(site) {
  const folder = await mkdtemp(join(tmpdir(), "sojourn-"));
  const [path, rows] = [join(folder, "log.csv"), /** @type {string[][]} */ ([])];
  try {
    for (const [name, format, spell] of SPELLINGS) {
      let before = 0;
      for (const size of SIZES) {
        const text = simulated(size, spell);
        await writeFile(path, text);
        const [peer] = timePeer("log", [{ path, format }]);
        // WebAssembly memory never shrinks, so each size has a fresh page.
        const { ms, observed, wasm } = await withPage(site, "", (page) => fitted(page, path));
        difference([observed.Wq, observed.mean_service, observed.customers], [...peer.answer, size], { within: 1e-6 });
        const [log, growth] = [`${name}, ${figure(size)} rows, ${megabytes(text.length)}`, before ? `${figure(ms / before)}×` : ""];
        rows.push([log, duration(ms), growth, megabytes(wasm), duration(peer.ms), `${figure(peer.ms / ms)}×`]);
        before = ms;
      }
    }
  } finally {
    await rm(folder, { recursive: true });
  }
  return table(["Three stamps a row", "Sojourn", "Against the row above", "Most WebAssembly memory", "pandas", "Ratio"], rows);
}
