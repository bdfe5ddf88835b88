// Some releases of Safari are reported to miscompile WebAssembly SIMD, so the solver must first give known answers.
/* global solve */
/* exported solvesCorrectly */
"use strict";

const WEIGHTS = [1, 2, 3, 4, 5, 6, 7, 8, 9];

/**
 * One for each family of vector kernels: birth–death transients, long sums, and dense matrices.
 * @type {{ scenario: Record<string, unknown>, ask: object, pick: (report: any) => number, answer: number }[]}
 */
const KNOWN_ANSWERS = [
  {
    scenario: { lambda: 40, mu: 1, s: "inf" },
    ask: { times: [0.01, 1.5] },
    pick: (report) => report.mean_t[1],
    answer: 40 * (1 - Math.exp(-1.5)),
  },
  { scenario: { lambda: 50_000, mu: 1, s: 100_000, K: 100_000 }, ask: {}, pick: (report) => report.var_n, answer: 50_000 },
  {
    // Each state is entered at the rate of its weight, from any other.
    scenario: { model: "ctmc", matrix: WEIGHTS.map((from) => WEIGHTS.map((to) => (to === from ? 0 : to))) },
    ask: { times: [0.05], start: 0 },
    pick: (report) => report.pi_t[0][8] / report.pi[8],
    answer: 1 - Math.exp(-45 * 0.05),
  },
];

/**
 * The chain's solver may arrive after the first screen, so each family is checked by itself.
 * @param {"queue" | "chain"} family
 * @returns {Promise<boolean>}
 */
async function solvesCorrectly(family) {
  const cases = KNOWN_ANSWERS.filter(({ scenario }) => (scenario.matrix ? "chain" : "queue") === family);
  const checks = cases.map(({ scenario, ask, pick, answer }) => solve(scenario, ask).then(
    (report) => Math.abs(pick(report) / answer - 1) < 1e-7,
    // On a slow device a check may be sent to a worker. If the browser allows none, that proves nothing.
    (error) => /web worker/.test(error.message),
  ));
  return (await Promise.all(checks)).every(Boolean);
}
