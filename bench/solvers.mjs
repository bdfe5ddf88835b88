// The solvers beside their peers. A ratio is printed only where the answers agree.
import { timePeer, timeSolve, timesTo, withPage } from "./probes.mjs";
import { duration, figure, table } from "./table.mjs";

/** @typedef {import("./probes.mjs").Site} Site */

/**
 * The largest difference between two answers, relative to `floor` plus the peer's.
 * @param {number[]} ours
 * @param {number[]} theirs
 * @param {{ within: number, floor?: number }} limits
 */
export function difference(ours, theirs, { within, floor = 0 }) {
  const largest = Math.max(...theirs.map((value, i) => Math.abs(ours[i] - value) / (floor + Math.abs(value))));
  if (!(largest <= within)) throw new Error(`The answers differ by ${largest}, so their times cannot be compared.`);
  return largest.toExponential(0);
}

/** @param {Site} site */
export function transient(site) {
  const cases = [
    [2.5, 3, 20, 0, 50],
    [98, 100, 1000, 0, 200],
    [0.99, 1, 2000, 0, 100_000],
    [3, 5, 5000, 4000, 3000],
    [4950, 5000, 10_000, 0, 30],
  ].map(([lambda, s, K, start, horizon]) => ({
    name: `M/M/${s}/${K}, λ = ${lambda}, from ${start} to t = ${horizon}`,
    scenario: { lambda, mu: 1, s, K },
    ask: { start, times: timesTo(horizon), states: [0, 1, s] },
  }));
  const peers = timePeer("transient", cases);
  return withPage(site, "", async (page) => {
    const rows = [];
    let product = 1;
    for (const [i, { name, scenario, ask }] of cases.entries()) {
      const [{ ms, result }, peer] = [await timeSolve(page, scenario, ask), peers[i]];
      const gap = difference(result.mean_t, peer.answer, { within: 1e-6, floor: 1 });
      rows.push([name, duration(ms), `${duration(peer.ms)}, ${peer.method}`, `${figure(peer.ms / ms)}×`, gap]);
      product *= peer.ms / ms;
    }
    rows.push(["Geometric mean", "", "", `**${figure(product ** (1 / cases.length))}×**`, ""]);
    return table(["201 times, μ = 1", "Sojourn", "SciPy", "Ratio", "Difference"], rows);
  });
}

/**
 * Runs in the page: times the steady state of the dense generator that `dense` in peers.py also builds.
 * @param {number} states
 */
async function denseChain(states) {
  const matrix = Array.from({ length: states }, (_, i) => {
    const row = Array.from({ length: states }, (_, j) => (i === j ? 0 : 1 + ((7 * i + 13 * j + i * j) % 9)));
    return row.with(i, -row.reduce((sum, rate) => sum + rate));
  });
  let [ms, pi] = [Infinity, []];
  for (let run = 0; run < 2; run++) {
    const began = performance.now();
    ({ pi } = await window.sojourn.solve({ model: "ctmc", matrix }, {}));
    ms = Math.min(ms, performance.now() - began);
  }
  return { ms, pi };
}

/** @param {Site} site */
export function dense(site) {
  const cases = [{ states: 500 }, { states: 2000 }];
  const peers = timePeer("dense", cases);
  return withPage(site, "", async (page) => {
    const rows = [];
    for (const [i, { states }] of cases.entries()) {
      const { ms, pi } = await page.evaluate(denseChain, states);
      const gap = difference(pi, peers[i].answer, { within: 1e-9 });
      rows.push([String(states), duration(ms), duration(peers[i].ms), `${figure(peers[i].ms / ms)}×`, gap]);
    }
    return table(["States", "Sojourn", "QuantEcon `gth_solve`", "Ratio", "Difference"], rows);
  });
}

/** @param {number} k */
const erlang = (k) => ({
  kind: "phase-type",
  alpha: Array.from({ length: k }, (_, i) => Number(i === 0)),
  T: Array.from({ length: k }, (_, i) => Array.from({ length: k }, (_, j) => Number(j === i + 1) - Number(j === i))),
});

/** @param {number[]} rates equally likely */
const hyperexponential = (rates) => ({
  kind: "phase-type",
  alpha: rates.map(() => 1 / rates.length),
  T: rates.map((rate, i) => rates.map((_, j) => (i === j ? -rate : 0))),
});

/** @param {Site} site */
export function phases(site) {
  const cases = [
    { name: "E2/H2/3", arrival: erlang(2), service: hyperexponential([1, 5]), s: 3 },
    { name: "E2/H3/5", arrival: erlang(2), service: hyperexponential([1, 2, 6]), s: 5 },
    { name: "H2/E3/7", arrival: hyperexponential([1, 4]), service: erlang(3), s: 7 },
  ].map(({ name, ...queue }) => ({ name, scenario: { lambda: 0.85 * queue.s, mu: 1, ...queue } }));
  const peers = timePeer("phases", cases);
  return withPage(site, "", async (page) => {
    const rows = [];
    for (const [i, { name, scenario }] of cases.entries()) {
      const { ms, result } = await timeSolve(page, scenario);
      const gap = difference([result.Wq, result.L, result.p_wait], peers[i].answer, { within: 1e-4 });
      rows.push([name, duration(ms), duration(peers[i].ms), `${figure(peers[i].ms / ms)}×`, gap]);
    }
    return table(["ρ = 0.85", "Sojourn", "phph", "Ratio", "Difference"], rows);
  });
}

/** @param {Site} site */
export function simulator(site) {
  const [scenario, customers] = [{ lambda: 4, mu: 1, s: 5 }, 3_000_000];
  const peers = Object.entries({ ciw_simulator: 30_000, cimba_simulator: 1_000_000 }).map(([name, customers]) => {
    const [{ method, ms, answer }] = timePeer(name, [{ scenario, customers }]);
    return { method, rate: (1000 * customers) / ms, wait: answer[0] };
  });
  return withPage(site, "", async (page) => {
    const { ms, result } = await timeSolve(page, scenario, { simulate: { customers, seed: 1 } });
    const [ours, wait] = [(1000 * customers) / ms, result.simulation.Wq.mean];
    // The shortest run knows the mean wait to about a sixth.
    for (const seen of [wait, ...peers.map((peer) => peer.wait)]) difference([seen], [result.Wq], { within: 0.25 });
    return table(["M/M/5, ρ = 0.8", "Customers a second", "Ratio", `Mean wait (exactly ${figure(result.Wq)})`], [
      ["Sojourn", figure(ours), "", figure(wait)],
      ...peers.map((peer) => [peer.method, figure(peer.rate), `${figure(ours / peer.rate)}×`, figure(peer.wait)]),
    ]);
  });
}
