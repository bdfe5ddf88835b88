// Ways to measure a page, and to run a peer.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

/** @typedef {import("playwright-core").Page} Page */
/** @typedef {{ blank: () => Promise<Page>, open: (fragment?: string) => Promise<Page>, dist: string }} Site */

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
 * different μ, so that none can be answered from an earlier one.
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
        result = await window.sojourn.solve({ ...scenario, mu: scenario.mu * (1 + 1e-15 * calls++) }, ask);
      } while (performance.now() - began < 10);
      ms = Math.min(ms, (performance.now() - began) / (calls - before));
    }
    return { ms, result };
  }, { scenario, ask });
}

/** @param {Page} page */
export const settled = (page) => page.waitForSelector("html:not([data-busy])", { state: "attached", timeout: 120_000 });

/**
 * Runs in the page, from its start: keeps the most WebAssembly memory that the page and its workers have held together.
 * A busy worker cannot be asked, and may be stopped as soon as it answers, so each adds its size to its messages.
 */
export function trackMemory() {
  const size = "wasm_bindgen.initSync({}).memory.buffer.byteLength";
  const report = `{ const post = postMessage; postMessage = (parts, moved) => post([...parts, ${size}], moved); }`;
  /** @type {Map<Worker, number>} */
  const sizes = new Map();
  let most = 0;
  const mostMemory = () => (most = Math.max(most, [...sizes.values()].reduce((a, b) => a + b, window.eval(size))));
  class Tracked extends Worker {
    /** @param {string} url */
    constructor(url) {
      super(URL.createObjectURL(new Blob([`importScripts("${url}"); ${report}`], { type: "text/javascript" })));
      this.addEventListener("message", ({ data }) => sizes.set(this, data.at(-1)) && mostMemory());
    }

    terminate() {
      sizes.delete(this);
      super.terminate();
    }
  }
  Object.assign(window, { Worker: Tracked, mostMemory });
}

/**
 * The most bytes of WebAssembly memory so far, and the bytes of the page's JavaScript heap now.
 * @param {Page} page
 */
export async function memory(page) {
  await page.requestGC();
  const session = await page.context().newCDPSession(page);
  const { usedSize } = await session.send("Runtime.getHeapUsage");
  await session.detach();
  return { wasm: Number(await page.evaluate("mostMemory()")), heap: usedSize };
}

/**
 * The length of the longest task on the main thread during `act`; 0 if none reaches 50 ms.
 * @param {Page} page
 * @param {() => Promise<unknown>} act
 */
export async function longestTask(page, act) {
  const lengths = await page.evaluateHandle(() => {
    const lengths = [0];
    new PerformanceObserver((tasks) => lengths.push(...tasks.getEntries().map((task) => task.duration))).observe({ type: "longtask" });
    return lengths;
  });
  await act();
  await page.waitForTimeout(100);
  return Math.max(...(await lengths.jsonValue()));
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
