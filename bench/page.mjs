// The page under the hand: frames, long tasks and memory while dragging.
import { longestTask, memory, withPage } from "./probes.mjs";
import { CLASSROOM, LARGE, link } from "./schedules.mjs";
import { duration, figure, megabytes, table, taskLength } from "./table.mjs";

/** @typedef {import("./probes.mjs").Site} Site */

/** A ring of 30 states, with rate λ one way round and 1 the other. */
const RING = Array.from({ length: 30 }, (_, from) =>
  Array.from({ length: 30 }, (_, to) => ({ 1: "lambda", 29: "1" })[(to - from + 30) % 30] ?? "").join()).join(";");

const lognormal = (/** @type {string} */ key) => `${key}.kind=lognormal&${key}.scv=2`;

const MODELS = [
  { name: "M/M/3/10", fragment: "#lambda=4&mu=1.5&s=3&K=10", steps: 240 },
  { name: "M/M/100/1000, ρ = 0.95", fragment: "#lambda=95&mu=1&s=100&K=1000", steps: 240 },
  { name: "M/M/1, ρ = 0.95", fragment: "#lambda=0.95&mu=1&s=1&K=inf", steps: 240 },
  { name: "M/M/3/10, with Formulas open", fragment: "#lambda=4&mu=1.5&s=3&K=10&view.panel=formulas", steps: 60 },
  { name: "M/E3/1, ρ = 0.8", fragment: "#lambda=0.8&mu=1&s=1&K=inf&service.kind=erlang&service.k=3", steps: 60 },
  { name: "A chain of 30 states", fragment: `#model=ctmc&matrix=${RING}&params.lambda=2`, steps: 60 },
  { name: "A day of 24 periods and up to 15 servers", fragment: link(CLASSROOM), steps: 60 },
  { name: "A day of 48 periods and up to 303 servers", fragment: link(LARGE), steps: 30 },
  { name: "M/LN/3/10", fragment: `#lambda=4&mu=1.5&s=3&K=10&${lognormal("service")}`, steps: 60 },
  { name: "M/LN/3, ρ = 0.8", fragment: `#lambda=2.4&mu=1&s=3&${lognormal("service")}`, steps: 60 },
  { name: "LN/LN/1, ρ = 0.8", fragment: `#lambda=0.8&mu=1&s=1&${lognormal("arrival")}&${lognormal("service")}`, steps: 40 },
  { name: "LN/LN/5, ρ = 0.7", fragment: `#lambda=3.5&mu=1&s=5&${lognormal("arrival")}&${lognormal("service")}`, steps: 40 },
  { name: "M/LN/100, ρ = 0.9", fragment: `#lambda=90&mu=1&s=100&${lognormal("service")}`, steps: 20 },
  { name: "D/LN/1, ρ = 0.8", fragment: `#lambda=0.8&mu=1&s=1&arrival=deterministic&${lognormal("service")}`, steps: 10 },
];

/**
 * Runs in the page: moves λ's slider to and fro around its value, and after each step waits for the first frame at
 * which the page is no longer busy. Also counts the frames in which some panel still shows the model before.
 * @param {number} steps
 */
async function drag(steps) {
  const slider = /** @type {HTMLInputElement} */ (document.querySelector("input[type=range][name=lambda]"));
  const frame = () => /** @type {Promise<number>} */ (new Promise((done) => requestAnimationFrame(done)));
  // Resumes after the frame's other callbacks, as a pointer's next event would.
  const painted = () => frame().then((time) => new Promise((done) => setTimeout(done, 0, time)));
  const idle = [];
  for (let [i, last] = [0, await frame()]; i < 15; i++) idle.push(-last + (last = await frame()));
  const period = idle.sort((a, b) => a - b)[7];

  const centre = slider.valueAsNumber;
  const began = await painted();
  let [now, drawn, stale] = [began, 0, 0];
  for (let step = 1; step <= steps; step++) {
    slider.valueAsNumber = centre + Number(slider.step) * (Math.abs(((step + 15) % 20) - 10) - 5);
    slider.dispatchEvent(new Event("input", { bubbles: true }));
    do {
      [now, drawn] = [await painted(), drawn + 1];
      if (document.querySelector(".stale")) stale++;
    } while (document.documentElement.hasAttribute("data-busy"));
  }
  return { periods: (now - began) / period / steps, drawn: drawn / steps, fresh: 1 + stale / steps };
}

/** @param {Site} site */
export async function frames(site) {
  const rows = [];
  for (const { name, fragment, steps } of MODELS) {
    rows.push(await withPage(site, fragment, async (page) => {
      let pace = { periods: 0, drawn: 0, fresh: 0 };
      const longest = await longestTask(page, async () => (pace = await page.evaluate(drag, steps)));
      return [name, pace.fresh.toFixed(2), pace.drawn.toFixed(2), pace.periods.toFixed(2), taskLength(longest)];
    }));
  }
  return table(["Dragging λ", "Frames until all is new", "Until all is final", "Display periods a step", "Longest main-thread task"], rows);
}

/**
 * @param {number} seconds
 * @returns {(site: Site) => Promise<string>}
 */
export const memoryOver = (seconds) => (site) => withPage(site, MODELS[1].fragment, async (page) => {
  const [rows, began] = [/** @type {string[][]} */ ([]), Date.now()];
  let steps = 0;
  for (const share of [0.1, 0.25, 0.5, 0.75, 1]) {
    for (; Date.now() - began < 1000 * seconds * share; steps += 100) await page.evaluate(drag, 100);
    const { wasm, heap } = await memory(page);
    rows.push([duration(Date.now() - began), figure(steps), megabytes(wasm), megabytes(heap)]);
  }
  return table([`Dragging ${MODELS[1].name}, for`, "Steps", "WebAssembly memory", "JavaScript heap"], rows);
});
