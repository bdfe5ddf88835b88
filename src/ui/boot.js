// Loads the WebAssembly program, and says so on the page if it cannot.
"use strict";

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
 * Keeps what `JSON.stringify` would spoil: infinities, NaN and typed arrays.
 * @param {string} _key
 * @param {unknown} item
 * @returns {unknown}
 */
function keepNumbers(_key, item) {
  if (typeof item === "number") return Number.isFinite(item) ? item : String(item);
  return ArrayBuffer.isView(item) ? Array.from(/** @type {Float64Array} */ (item)) : item;
}

/**
 * @param {unknown} value
 * @param {string} field
 * @returns {string}
 */
function toJson(value, field) {
  try {
    // A replacer is several times slower, so it runs only where the plain text shows a need for it.
    const plain = JSON.stringify(value ?? {}) ?? "null";
    return /null|\{"0":/.test(plain) ? (JSON.stringify(value, keepNumbers) ?? plain) : plain;
  } catch {
    throw Object.assign(new Error("Give plain data: numbers, text, lists and objects."), { field });
  }
}

/**
 * @param {unknown} scenario
 * @param {unknown} [ask]
 * @returns {Promise<object>}
 */
async function solve(scenario, ask) {
  const request = /** @type {const} */ ([toJson(scenario, "scenario"), toJson(ask, "ask")]);
  return JSON.parse(await new Promise((resolve, reject) => {
    wasm_bindgen.solveJson(...request, resolve, (field, message) => reject(Object.assign(new Error(message), { field })));
  }));
}

async function boot() {
  const script = /** @type {HTMLScriptElement} */ (document.getElementById("program"));
  const [glue, module] = await Promise.all([
    script.src ? download(script.src).then((response) => response.text()) : script.text,
    download(script.dataset.wasm ?? "").then((response) => response.arrayBuffer()).then(WebAssembly.compile),
  ]);
  await wasm_bindgen({ module_or_path: module });

  // Workers are made from the text and the module that this page already holds. So they need no network, work from
  // a file, and can never belong to another release.
  const starter = "\nonmessage = ({ data }) => { wasm_bindgen.initSync({ module: data }); wasm_bindgen.serveTasks(); };";
  const workerUrl = URL.createObjectURL(new Blob([glue, starter], { type: "text/javascript" }));
  wasm_bindgen.openPage(() => {
    const worker = new Worker(workerUrl);
    worker.postMessage(module);
    return worker;
  }, showFailure);
  document.getElementById("splash")?.remove();
  Object.assign(window, { sojourn: { solve } });

  const offline = document.documentElement.dataset.offline;
  // Sojourn works without it, as it must where service workers are forbidden.
  if (offline) Promise.resolve().then(() => navigator.serviceWorker.register(offline)).catch(() => {});
}

addEventListener("DOMContentLoaded", () => boot().catch((error) => showFailure(
  location.protocol === "file:" && document.querySelector("#program[src]")
    ? "Sojourn could not load: this page needs a web server. To work from a disk, open sojourn.html instead."
    : `Sojourn could not load its WebAssembly solver (${error.message}). Reload the page, or use a current browser.`,
)));
