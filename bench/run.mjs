// Runs the sections named, or all but the soak. Start it with scripts/bench, which installs what it needs.
import { cpus } from "node:os";

import { chromium } from "playwright-core";

import { serve } from "../scripts/lib/serve.mjs";
import { growth } from "./growth.mjs";
import { frames, loading, markFirstPlot, memoryOver } from "./page.mjs";
import { dense, phases, simulator, transient } from "./solvers.mjs";

/** @type {Record<string, [string, (site: import("./probes.mjs").Site) => Promise<string>]>} */
const SECTIONS = {
  transient: ["π(t) beside SciPy", transient],
  frames: ["Dragging", frames],
  growth: ["Growth", growth],
  memory: ["Memory", memoryOver(20)],
  dense: ["Dense chains beside QuantEcon", dense],
  phases: ["PH/PH/s beside phph", phases],
  simulator: ["Simulation beside Ciw", simulator],
  loading: ["Size and loading", loading],
  soak: ["Memory over ten minutes", memoryOver(600)],
};

const asked = process.argv.slice(2).filter((name) => name !== "--check");
const unknown = asked.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown) {
  console.error(`There is no section "${unknown}". Choose from: ${Object.keys(SECTIONS).join(", ")}.`);
  process.exit(2);
}
if (process.argv.includes("--check")) process.exit(0);

const dist = process.env.DIST || "dist";
const server = await serve(dist);
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM,
  args: ["--disable-gpu", "--disable-background-networking", "--disable-component-update"],
});

/** Opens the site as on a first visit, at a projector's size. */
async function open(fragment = "") {
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  await page.addInitScript(markFirstPlot);
  await page.goto(server.url + fragment);
  await page.waitForFunction(() => performance.getEntriesByName("first-plot").length > 0);
  return page;
}

console.log(`Chromium ${browser.version()}, on ${cpus().length} cores of ${cpus()[0].model}.`);
for (const name of asked.length > 0 ? asked : Object.keys(SECTIONS).filter((name) => name !== "soak")) {
  const [title, measure] = SECTIONS[name];
  console.log(`\n### ${title}\n`);
  try {
    console.log(await measure({ open, dist }));
  } catch (error) {
    console.log(`Not measured. ${error}`);
    process.exitCode = 1;
  }
}
await browser.close();
server.close();
