// Ways to measure a page, and to run a peer.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

/** @typedef {import("playwright-core").Page} Page */
/** @typedef {{ open: (fragment?: string) => Promise<Page>, dist: string }} Site */

/**
 * @param {string} name a function of peers.py
 * @param {object[]} cases
 * @returns {{ method: string, ms: number, answer: number[] }[]}
 */
export function timePeer(name, cases) {
  // The peers choose their own BLAS kernels, as they would on a user's machine.
  const env = Object.fromEntries(Object.entries(process.env).filter(([key]) => !key.startsWith("OPENBLAS_")));
  const script = fileURLToPath(new URL("peers.py", import.meta.url));
  const options = { env, input: JSON.stringify(cases), encoding: /** @type {const} */ ("utf8") };
  return JSON.parse(execFileSync(process.env.PYTHON ?? "python3", [script, name], options));
}

/**
 * The best time of `window.sojourn.solve` over a second and a half, and its result. Each call has a slightly
 * different λ, so that none can be answered from an earlier one.
 * @param {Page} page
 * @param {Record<string, any>} scenario
 * @param {object} [ask]
 * @returns {Promise<{ ms: number, result: any }>}
 */
export function timeSolve(page, scenario, ask = {}) {
  return page.evaluate(async ({ scenario, ask }) => {
    let [ms, result, calls] = [Infinity, {}, 0];
    for (const end = performance.now() + 1500; performance.now() < end; ) {
      // The page's clock is coarse, so quick calls are timed in batches.
      const [began, before] = [performance.now(), calls];
      do {
        result = await window.sojourn.solve({ ...scenario, lambda: scenario.lambda * (1 + 1e-15 * calls++) }, ask);
      } while (performance.now() - began < 10);
      ms = Math.min(ms, (performance.now() - began) / (calls - before));
    }
    return { ms, result };
  }, { scenario, ask });
}

/** @param {Page} page */
export const settled = (page) => page.waitForSelector("html:not([data-busy])", { state: "attached", timeout: 120_000 });

/**
 * The bytes of WebAssembly memory in the page and its workers, and of the page's JavaScript heap.
 * @param {Page} page
 */
export async function memory(page) {
  const size = "wasm_bindgen.initSync({}).memory.buffer.byteLength";
  // A worker may be stopped while it is asked.
  const inWorkers = page.workers().map((worker) => worker.evaluate(size).catch(() => 0));
  const sizes = await Promise.all([page.evaluate(size), ...inWorkers]);
  await page.requestGC();
  const session = await page.context().newCDPSession(page);
  const { usedSize } = await session.send("Runtime.getHeapUsage");
  await session.detach();
  return { wasm: sizes.reduce((sum, bytes) => sum + Number(bytes), 0), heap: usedSize };
}

/**
 * Opens a page, and closes it after `use`.
 * @template T
 * @param {Site} site
 * @param {string} fragment
 * @param {(page: Page) => Promise<T>} use
 */
export async function withPage(site, fragment, use) {
  const page = await site.open(fragment);
  await settled(page);
  return use(page).finally(() => page.close());
}

/**
 * @param {number} horizon
 * @returns {number[]} 201 times from 0
 */
export const timesTo = (horizon) => Array.from({ length: 201 }, (_, k) => (horizon * k) / 200);
