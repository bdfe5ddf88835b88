// How time and memory grow with the number of states and with the horizon.
import { memory, timeSolve, timesTo, withPage } from "./probes.mjs";
import { duration, figure, megabytes, table } from "./table.mjs";

/** @param {number} s */
const manyServers = (s) => ({ lambda: s - Math.sqrt(s), mu: 1, s, K: 2 * s });

/** @type {[string, number[], (size: number) => [Record<string, number>, object]][]} */
const SERIES = [
  ["Steady state of M/M/s/2s, s =", [1e4, 1e5, 1e6], (s) => [manyServers(s), {}]],
  ["π(t) of M/M/s/2s to t = 15, s =", [1e4, 1e5, 1e6], (s) => [manyServers(s), { times: timesTo(15) }]],
  ["π(t) of M/M/1/K at ρ = 1 to t = K², K =", [1e3, 1e4, 1e5], (K) => [{ lambda: 1, mu: 1, K }, { times: timesTo(K * K) }]],
  ["π(t) of M/M/1 at ρ = 0.95 to t =", [1e4, 1e5, 1e6], (t) => [{ lambda: 0.95, mu: 1 }, { times: timesTo(t) }]],
];

/** @param {import("./probes.mjs").Site} site */
export async function growth(site) {
  const rows = [];
  for (const [name, sizes, request] of SERIES) {
    let before = 0;
    for (const size of sizes) {
      // WebAssembly memory never shrinks, so each size has a fresh page.
      rows.push(await withPage(site, "", async (page) => {
        const { ms } = await timeSolve(page, ...request(size));
        const factor = before ? `${figure(ms / before)}×` : "";
        before = ms;
        return [`${name} ${figure(size)}`, duration(ms), factor, megabytes((await memory(page)).wasm)];
      }));
    }
  }
  const refusal = await withPage(site, "", (page) => page.evaluate(async () => {
    const began = performance.now();
    const refused = await window.sojourn.solve({ lambda: 2, mu: 1 }, { times: [1e12] }).then(() => false, () => true);
    if (!refused) throw new Error("A request beyond the budget was not refused.");
    return performance.now() - began;
  }));
  rows.push(["Refusing π(t) of M/M/1 at ρ = 2 to t = 10¹²", duration(refusal), "", ""]);
  return table(["Request", "Time", "Against the row above", "WebAssembly memory"], rows);
}
