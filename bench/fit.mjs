// The error of the phase-type fit, against long simulations of the same queues.
import { withPage } from "./probes.mjs";
import { table } from "./table.mjs";

/** @typedef {{ scenario: Record<string, any>, group: string, load: number, scv: number }} Case */
/** @typedef {Case & { error: number, noise: number, textbook: number, method: string, waiting: number }} Outcome */

const gamma = (/** @type {number} */ scv) => ({ scv, shape: { kind: "gamma", scv } });
const lognormal = (/** @type {number} */ scv) => ({ scv, shape: { kind: "lognormal", scv } });
const ARRIVALS = [gamma(0.25), gamma(1), lognormal(2), gamma(4)];
const SERVICES = [{ scv: 1 / 3, shape: { kind: "uniform", half_width: 1 } }, lognormal(0.5), gamma(2.5), lognormal(4)];

/** @type {[string, number[], number[], (s: number) => object][]} */
const GROUPS = [
  ["2 to 10 servers", [2, 4, 10], [0.5, 0.8, 0.95], () => ({})],
  ["30 and 100 servers", [30, 100], [0.8, 0.95], () => ({})],
  ["K = 2s + 2", [1, 4, 30], [0.9], (s) => ({ K: 2 * s + 2 })],
  ["θ = μ/2", [1, 4, 30], [0.95], () => ({ theta: 0.5 })],
];

/** @type {Case[]} */
const CASES = GROUPS.flatMap(([group, servers, loads, more]) => servers.flatMap((s) => loads.flatMap((load) =>
  ARRIVALS.flatMap((arrival) => SERVICES.map((service) => ({
    group, load, scv: arrival.scv + service.scv,
    scenario: { lambda: load * s, mu: 1, s, arrival: arrival.shape, service: service.shape, ...more(s) },
  }))))));

/**
 * Runs in the page.
 * @param {Case} one
 * @returns {Promise<Outcome>}
 */
async function compare(one) {
  const { scenario, load, scv } = one;
  const isOpen = !scenario.K && !scenario.theta;
  // An open queue's mean wait settles as the variability over (1 − ρ)².
  const customers = Math.round(2e6 + (isOpen ? (2e4 * scv) / (1 - load) ** 2 : 0));
  const { Wq, p_wait: waiting, method, simulation } = await window.sojourn.solve(scenario, { simulate: { customers, seed: 7 } });
  const exponential = await window.sojourn.solve({ lambda: scenario.lambda, mu: 1, s: scenario.s });
  const off = (/** @type {number} */ wait) => Math.abs(wait / simulation.Wq.mean - 1);
  const noise = simulation.Wq.half_width / simulation.Wq.mean;
  return { ...one, method, waiting, noise, error: off(Wq), textbook: isOpen ? off((exponential.Wq * scv) / 2) : NaN };
}

/**
 * @param {Outcome[]} outcomes
 * @param {"error" | "noise" | "textbook"} key
 * @param {number} share
 */
function quantile(outcomes, key, share) {
  const value = outcomes.map((outcome) => outcome[key]).sort((a, b) => a - b)[Math.floor(share * (outcomes.length - 1))];
  return Number.isFinite(value) ? `${(100 * value).toFixed(1)}%` : "–";
}

/** @param {import("./probes.mjs").Site} site */
export async function fit(site) {
  /** @type {Outcome[]} */
  const outcomes = [];
  const pending = [...CASES];
  await Promise.all([0, 1].map(() => withPage(site, "", async (page) => {
    for (let one = pending.pop(); one; one = pending.pop()) outcomes.push(await page.evaluate(compare, one));
  })));
  const fitted = outcomes.filter(({ method }) => method === "approximate");
  const isRare = (/** @type {Outcome} */ { waiting }) => waiting < 0.02;
  const isOff = (/** @type {Outcome} */ { error, noise }) => error > 0.05 + noise;
  const row = (/** @type {string} */ name, /** @type {Outcome[]} */ some) => [
    name, String(some.length), quantile(some, "error", 0.5), quantile(some, "error", 1), String(some.filter(isOff).length),
    quantile(some, "noise", 0.5), `${quantile(some, "textbook", 0.5)}, ${quantile(some, "textbook", 1)}`,
  ];
  const rows = GROUPS.map(([name]) => row(name, fitted.filter((one) => one.group === name && !isRare(one))));
  const headings = ["Error in Wq", "Queues", "Median", "Worst", "Surely over 5%", "The runs' median ±", "Allen–Cunneen: median, worst"];
  const off = fitted.filter(isOff).map(({ scenario, error }) => `\n- ${(100 * error).toFixed(1)}% at \`${JSON.stringify(scenario)}\``);
  return `${table(headings, [...rows, row("Any, where under 2% wait", fitted.filter(isRare))])}\n${off.join("")}`;
}
