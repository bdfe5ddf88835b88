// Opens the page as soon as enough of its program is here, and says so if it cannot.
/* global fetchModule, fetchText, fit, linkRest, solve, solvesCorrectly, surviveTranslation, workerFactory */
"use strict";

const RETRY_MS = 3000;

/**
 * Covers the page with a message.
 * @param {string} message
 */
function showFailure(message) {
  const splash = document.getElementById("splash") ?? document.body.appendChild(document.createElement("p"));
  Object.assign(splash, { id: "splash", className: "splash", textContent: message });
  splash.setAttribute("role", "alert");
  document.documentElement.removeAttribute("data-busy");
}

/**
 * @param {string} caption
 * @param {number} share from 0 to 1
 */
function showProgress(caption, share) {
  const bar = document.querySelector("progress#progress");
  // A build in one part does not know its size.
  if (!bar || Number.isNaN(share)) return;
  bar.setAttribute("value", String(share));
  bar.previousElementSibling?.replaceChildren(caption);
}

/**
 * Fetches the rest behind a page that is open and working, for as long as it takes.
 * @param {string} url
 * @param {number} size
 * @returns {Promise<WebAssembly.Module>}
 */
async function fetchBehindPage(url, size) {
  const bar = document.body.appendChild(Object.assign(document.createElement("div"), { id: "rest" }));
  const notice = Object.assign(document.createElement("p"), { id: "rest-failure", className: "notice", role: "alert" });
  for (;;) {
    try {
      const module = await fetchModule(url, (bytes) => bar.style.setProperty("--share", `${(100 * bytes) / size}%`));
      for (const part of [bar, notice]) part.remove();
      return module;
    } catch (error) {
      notice.textContent ||= `The other tabs and panels have not loaded (${/** @type {Error} */ (error).message}). `
        + "Sojourn is trying again. If the connection is good and this stays, reload the page.";
      if (!notice.isConnected) document.body.append(notice);
      await new Promise((resume) => setTimeout(resume, RETRY_MS));
    }
  }
}

/**
 * Takes the page away if the solver gets a known answer wrong.
 * @param {"queue" | "chain"} family
 */
async function passesSelfCheck(family) {
  if (await solvesCorrectly(family)) return true;
  for (const part of document.querySelectorAll("header, main")) part.remove();
  Reflect.deleteProperty(window, "sojourn");
  showFailure("This browser gets a known answer wrong, so Sojourn will not show its results. Update it, or use another.");
  return false;
}

async function boot() {
  const script = /** @type {HTMLScriptElement} */ (document.getElementById("program"));
  const { wasm = "", wasmSize, rest, restSize } = script.dataset;
  const [glue, first] = await Promise.all([
    script.src ? fetchText(script.src) : script.text,
    fetchModule(wasm, (bytes) => showProgress("Loading Sojourn…", bytes / Number(wasmSize))),
  ]);
  const exports = await wasm_bindgen({ module_or_path: first });
  /** @type {{ first: WebAssembly.Module, rest?: WebAssembly.Module }} */
  const modules = { first };
  const completeWith = (/** @type {WebAssembly.Module} */ module) => {
    linkRest(exports, (modules.rest = module));
    wasm_bindgen.restArrived();
  };

  const isEarly = rest && !rest.startsWith("data:") && wasm_bindgen.canOpenEarly();
  const arrival = isEarly && fetchBehindPage(rest, Number(restSize));
  if (rest && !isEarly) {
    const show = (/** @type {number} */ bytes) => showProgress("Loading this model…", bytes / Number(restSize));
    show(0);
    completeWith(await fetchModule(rest, show));
  }
  wasm_bindgen.openPage(workerFactory(glue, modules), showFailure);
  if (!(await passesSelfCheck("queue"))) return;
  surviveTranslation();
  document.getElementById("splash")?.remove();
  Object.assign(window, { sojourn: { solve, fit } });
  if (arrival) completeWith(await arrival);
  if (!(await passesSelfCheck("chain"))) return;
  document.documentElement.removeAttribute("data-loading");

  const offline = document.documentElement.dataset.offline;
  // Sojourn works without it, as it must where service workers are forbidden.
  if (offline) Promise.resolve().then(() => navigator.serviceWorker.register(offline)).catch(() => {});
}

/** The directive of the host's Content Security Policy that has blocked something, if one has. */
let blockedBy = "";

/**
 * @param {Error} error
 * @returns {string}
 */
function adviceFor(error) {
  const isInParts = document.querySelector("#program[src]");
  if (isInParts && location.protocol === "file:") {
    return "this page needs a web server. To work from a disk, open sojourn.html instead.";
  }
  if (blockedBy) {
    const needed = blockedBy.startsWith("script") ? "'self' and 'wasm-unsafe-eval'" : isInParts ? "'self'" : "data:";
    return `the site’s Content Security Policy blocks its solver. Its owner should allow ${needed} under ${blockedBy}.`;
  }
  if (isInParts && window.origin === "null" && error instanceof TypeError) {
    return "it is in a sandbox that keeps it from its own files. Add allow-same-origin to the frame’s sandbox, or embed sojourn.html instead.";
  }
  if (error.name === "CompileError") {
    return `this browser cannot compile its WebAssembly solver (${error.message}). Use a current browser.`;
  }
  return `its WebAssembly solver did not start (${error.message}). Check the connection and reload, or use a current browser.`;
}

// Until the program applies the stored theme, the frame follows the system's.
if (matchMedia("(prefers-color-scheme: dark)").matches) document.documentElement.dataset.theme = "dark";
document.addEventListener("securitypolicyviolation", (event) => {
  if (/^(connect|script)-src/.test(event.effectiveDirective)) blockedBy = event.effectiveDirective;
});
// A policy's violation is announced a little after the failure that it causes.
addEventListener("DOMContentLoaded", () => boot().catch((error) => {
  setTimeout(() => showFailure(`Sojourn could not load: ${adviceFor(error)}`), 50);
}));
