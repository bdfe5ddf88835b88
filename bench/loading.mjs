// A first visit: its bytes, and its times on a slow connection and on none.
import { readFile, readdir } from "node:fs/promises";
import { extname, join } from "node:path";
import { gzipSync } from "node:zlib";

import { serve } from "../scripts/lib/serve.mjs";
import { duration, figure, table } from "./table.mjs";

/** 1.6 Mbit/s, in bytes a second, and 150 ms for each request. */
const SLOW = { offline: false, latency: 150, downloadThroughput: 200_000, uploadThroughput: 93_750 };
const VISITS = 3;

/** A host keeps its files compressed, so the time to compress them must not count. */
function gzipOnce() {
  /** @type {Map<string, Buffer>} */
  const known = new Map();
  return (/** @type {Buffer} */ body) => {
    const key = body.toString("latin1");
    const packed = known.get(key) ?? gzipSync(body);
    known.set(key, packed);
    return packed;
  };
}

/**
 * The median times until something is painted, until the plots are drawn, and until all of the program is there.
 * @param {import("./probes.mjs").Site} site
 * @param {string} url
 * @param {typeof SLOW} [network]
 */
async function timesOf(site, url, network) {
  /** @type {number[][]} */
  const visits = [];
  for (let visit = 0; visit < VISITS; visit++) {
    const page = await site.blank();
    if (network) await (await page.context().newCDPSession(page)).send("Network.emulateNetworkConditions", network);
    await page.goto(url, { waitUntil: "commit" });
    await page.waitForFunction(() => performance.getEntriesByName("all-loaded").length > 0);
    const marks = ["first-contentful-paint", "first-plot", "all-loaded"];
    visits.push(await page.evaluate((names) => names.map((name) => performance.getEntriesByName(name)[0].startTime), marks));
    await page.close();
  }
  return visits[0].map((_, mark) => visits.map((times) => times[mark]).sort((a, b) => a - b)[VISITS >> 1]);
}

/** @param {import("./probes.mjs").Site} site */
export async function loading(site) {
  const encode = gzipOnce();
  const bytes = { page: 0, first: 0, all: 0 };
  for (const name of await readdir(site.dist)) {
    // The styles are inside index.html.
    if (name !== "index.html" && ![".wasm", ".js"].includes(extname(name))) continue;
    const size = encode(await readFile(join(site.dist, name))).length;
    if (name === "index.html") bytes.page = size;
    if (!/^(sojourn-rest|service-worker)/.test(name)) bytes.first += size;
    bytes.all += size;
  }
  const host = await serve(site.dist, { headers: { "content-encoding": "gzip" }, encode });
  try {
    const [slow, local] = [await timesOf(site, host.url, SLOW), await timesOf(site, host.url)];
    const rows = ["The frame", "A live first screen", "Every tab and panel"].map((stage, at) =>
      [stage, `${figure(Object.values(bytes)[at] / 1000)} kB`, duration(slow[at]), duration(local[at])]);
    return table(["Until there is", "Gzipped", "At 1.6 Mbit/s and 150 ms", "Over loopback"], rows);
  } finally {
    host.close();
  }
}

/** Runs in the page, from its start: marks the first frame in which the plots are there, and that in which all is. */
export function markLoading() {
  let isDrawn = false;
  const look = () => {
    const root = document.documentElement;
    if (!isDrawn && document.querySelector("canvas[data-plot]") && !root.hasAttribute("data-busy")) {
      isDrawn = Boolean(performance.mark("first-plot"));
    }
    if (isDrawn && !root.hasAttribute("data-loading")) performance.mark("all-loaded");
    else requestAnimationFrame(look);
  };
  requestAnimationFrame(look);
}
