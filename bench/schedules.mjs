// A day beside SciPy, its growth with the periods, and the time to staff it.
import { settled, timePeer, timeSolve, withPage } from "./probes.mjs";
import { difference } from "./solvers.mjs";
import { duration, figure, table } from "./table.mjs";

/** Four-minute calls, in minutes. */
const MU = 0.25;
const ASK = { within: 1 / 3 };

/**
 * Days whose load swings by a half around `erlangs`, with a staff that answers about 80% within 20 s.
 * @param {number} count of periods
 * @param {number} period in minutes
 * @param {number} erlangs
 */
function centre(count, period, erlangs) {
  const loads = Array.from({ length: count }, (_, i) => erlangs * (1 - Math.cos((2 * Math.PI * (i + 0.5) * period) / 1440) / 2));
  const lambda = loads.map((load) => Number((load * MU).toFixed(3)));
  return { model: "schedule", unit: "min", period, lambda, mu: MU, s: loads.map((load) => Math.ceil(load + 0.6 * Math.sqrt(load))) };
}

/** @param {object} scenario */
export const link = (scenario) =>
  "#" + Object.entries(scenario).map(([key, value]) => `${key}=${Array.isArray(value) ? `[${value}]` : value}`).join("&");

export const CLASSROOM = centre(24, 60, 8);
export const LARGE = centre(48, 30, 195);

/** @param {import("./probes.mjs").Site} site */
export async function schedules(site) {
  // Each has the fewest states, to the hundred, with which the peer's answer agrees.
  const cases = [
    { name: "48 half hours, up to 303 servers", scenario: LARGE, states: 700 },
    { name: "The same, with 2 min of patience", scenario: { ...LARGE, theta: 0.5 }, states: 400 },
    { name: "24 hours, up to 15 servers", scenario: CLASSROOM, states: 100 },
  ].map((one) => {
    const times = one.scenario.lambda.map((_, i) => (i + 1) * one.scenario.period);
    return { ...one, scenario: { ...one.scenario, shift_end: "requeue" }, ask: { ...ASK, times } };
  });
  const peers = timePeer("schedule", cases);
  const solved = await withPage(site, "", async (page) => {
    const [beside, growth] = /** @type {string[][][]} */ ([[], []]);
    for (const [i, { name, scenario, ask }] of cases.entries()) {
      const [{ ms, result }, peer] = [await timeSolve(page, scenario, ask), peers[i]];
      const gap = difference(result.mean_t, peer.answer, { within: 1e-6, floor: 1 });
      beside.push([name, duration(ms), duration(peer.ms), `${figure(peer.ms / ms)}×`, gap]);
    }
    let before = 0;
    for (const count of [20, 200, 2000]) {
      // One swing of the load in every twenty periods, so that each size is the same work over again.
      const day = centre(20, 72, 195);
      const [lambda, s] = [day.lambda, day.s].map((list) => Array.from({ length: count }, (_, i) => list[i % 20]));
      const { ms } = await timeSolve(page, { ...day, lambda, s }, ASK);
      growth.push([`${figure(count)} periods`, duration(ms), before ? `${figure(ms / before)}×` : ""]);
      before = ms;
    }
    growth.push(["A week of five-minute periods", duration((await timeSolve(page, centre(2016, 5, 195), ASK)).ms), ""]);
    return [
      table(["With service levels", "Sojourn", "SciPy, the forward equations alone", "Ratio", "Difference"], beside),
      table(["Up to 303 servers", "Time", "Against the row above"], growth),
    ];
  });
  return [...solved, await staffing(site)].join("\n\n");
}

/** @param {import("./probes.mjs").Site} site */
async function staffing(site) {
  const rows = [];
  for (const [name, scenario, target, limit] of /** @type {[string, object, string, string[]][]} */ ([
    ["48 half hours, 80% within 20 s", LARGE, "service", ["min_served", "80"]],
    ["The same, repeating, with 2 min of patience", { ...LARGE, theta: 0.5, repeat: true }, "service", ["min_served", "80"]],
    ["48 half hours with 2 min of patience, a speed of answer of 10 s", { ...LARGE, theta: 0.5 }, "answer", ["max_answer", "10 s"]],
  ])) {
    const view = `&view.panel=staff&view.target=${target}&view.within=20s&view.min_served=70&view.max_answer=5s`;
    rows.push(await withPage(site, link(scenario) + view, async (page) => {
      await settled(page);
      const field = page.locator(`.staffing input[name=${limit[0]}]`);
      const began = Date.now();
      await field.fill(limit[1]);
      await field.press("Enter");
      await settled(page);
      return [name, duration(Date.now() - began)];
    }));
  }
  return table(["Staff it", "Until the plan is shown"], rows);
}
