// Loads the WebAssembly program, and says so on the page if it cannot.
/* global solve, solvesCorrectly, surviveTranslation */
"use strict";

const REHEARSAL = { runs: 100, milliseconds: 150 };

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
 * @param {string} url
 * @returns {Promise<Response>}
 */
async function download(url) {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return response;
}

/**
 * A browser keeps the optimised code of a module that it has streamed, which speeds up later visits.
 * @param {Response} response
 * @returns {Promise<WebAssembly.Module>}
 */
function compile(response) {
  return response.headers.get("content-type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : response.arrayBuffer().then(WebAssembly.compile);
}

/**
 * A browser optimises only code that has run for a while. Solving a small queue now lets it do that while the page is
 * being built, and not during the first drag or the first calls.
 */
function rehearse() {
  const ask = { times: Array.from({ length: 200 }, (_, step) => step / 10), states: [0, 1, 2] };
  const end = performance.now() + REHEARSAL.milliseconds;
  for (let run = 0; run < REHEARSAL.runs && performance.now() < end; run++) {
    solve({ lambda: 4, mu: 1.5, s: 3, K: 30 }, ask).catch(() => {});
  }
}

async function boot() {
  const script = /** @type {HTMLScriptElement} */ (document.getElementById("program"));
  const [glue, module] = await Promise.all([
    script.src ? download(script.src).then((response) => response.text()) : script.text,
    download(script.dataset.wasm ?? "").then(compile),
  ]);
  await wasm_bindgen({ module_or_path: module });

  // Workers are made from the text and the module that this page already holds. So they need no network, work from
  // a file, and can never belong to another release.
  const starter = "\nonmessage = ({ data }) => { wasm_bindgen.initSync({ module: data }); wasm_bindgen.serveTasks(); };";
  const workerUrl = URL.createObjectURL(new Blob([glue, starter], { type: "text/javascript" }));
  rehearse();
  wasm_bindgen.openPage(() => {
    const worker = new Worker(workerUrl);
    worker.postMessage(module);
    return worker;
  }, showFailure);
  if (!(await solvesCorrectly())) {
    for (const part of document.querySelectorAll("header, main")) part.remove();
    showFailure("This browser gets a known answer wrong, so Sojourn will not show its results. Update it, or use another.");
    return;
  }
  surviveTranslation();
  document.getElementById("splash")?.remove();
  Object.assign(window, { sojourn: { solve } });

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

document.addEventListener("securitypolicyviolation", (event) => {
  if (/^(connect|script)-src/.test(event.effectiveDirective)) blockedBy = event.effectiveDirective;
});
// A policy's violation is announced a little after the failure that it causes.
addEventListener("DOMContentLoaded", () => boot().catch((error) => {
  setTimeout(() => showFailure(`Sojourn could not load: ${adviceFor(error)}`), 50);
}));
