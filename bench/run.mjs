// Runs the sections named, or all but the fit and the soak. Start it with scripts/bench, which installs what it needs.
import { readFile } from "node:fs/promises";
import { cpus } from "node:os";

import { chromium } from "playwright-core";

import { serve } from "../scripts/lib/serve.mjs";
import { fit } from "./fit.mjs";
import { growth } from "./growth.mjs";
import { large } from "./large.mjs";
import { loading, markLoading } from "./loading.mjs";
import { logs } from "./logs.mjs";
import { frames, memoryOver } from "./page.mjs";
import { trackMemory } from "./probes.mjs";
import { schedules } from "./schedules.mjs";
import { dense, phases, simulator, transient } from "./solvers.mjs";

/** @type {Record<string, [string, (site: import("./probes.mjs").Site) => Promise<string>]>} */
const SECTIONS = {
  transient: ["π(t) beside SciPy", transient],
  schedules: ["A day beside SciPy", schedules],
  frames: ["Dragging", frames],
  large: ["The largest requests", large],
  growth: ["Growth", growth],
  memory: ["Memory", memoryOver(20)],
  dense: ["Dense chains beside QuantEcon", dense],
  phases: ["PH/PH/s beside phph", phases],
  simulator: ["Simulation beside Ciw and Cimba", simulator],
  logs: ["Fitting a log beside pandas", logs],
  loading: ["A first visit", loading],
  fit: ["The phase-type fit beside simulation", fit],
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

/** A page that has never been to the site, at a projector's size. */
async function blank() {
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  await page.addInitScript(markLoading);
  await page.addInitScript(trackMemory);
  return page;
}

async function open(fragment = "") {
  const page = await blank();
  await page.goto(server.url + fragment);
  await page.waitForFunction(() => performance.getEntriesByName("all-loaded").length > 0);
  return page;
}

/** The processor time that a virtual machine's host has given to others, where Linux says. It shows as long tasks. */
const stolenSeconds = () => readFile("/proc/stat", "utf8").then((text) => Number(text.split(/\s+/)[8]) / 100, () => 0);

console.log(`Chromium ${browser.version()}, on ${cpus().length} cores of ${cpus()[0].model}.`);
for (const name of asked.length > 0 ? asked : Object.keys(SECTIONS).filter((name) => !["fit", "soak"].includes(name))) {
  const [title, measure] = SECTIONS[name];
  console.log(`\n### ${title}\n`);
  try {
    const before = await stolenSeconds();
    console.log(await measure({ blank, open, dist }));
    const stolen = (await stolenSeconds()) - before;
    if (stolen > 0.5) console.log(`\nThe host withheld ${stolen.toFixed(1)} s of processor time during this section.`);
  } catch (error) {
    console.log(`Not measured. ${error}`);
    process.exitCode = 1;
  }
}
await browser.close();
server.close();
