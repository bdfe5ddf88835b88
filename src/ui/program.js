// Fetches and links the WebAssembly program. scripts/build makes it in two parts: the first screen, and the rest.
/* exported fetchModule, fetchText, linkRest, workerFactory */
"use strict";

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
 * @param {string} url
 * @returns {Promise<string>}
 */
const fetchText = (url) => download(url).then((response) => response.text());

/**
 * @param {Response} response
 * @param {(bytes: number) => void} onProgress
 */
async function countBytes(response, onProgress) {
  const reader = response.body?.getReader();
  for (let bytes = 0, chunk; (chunk = (await reader?.read())?.value); ) onProgress((bytes += chunk.length));
}

/**
 * A browser keeps the optimised code of a module that it has streamed, which speeds up later visits.
 * @param {string} url
 * @param {(bytes: number) => void} onProgress is told how many bytes have come, after decompression
 * @returns {Promise<WebAssembly.Module>}
 */
async function fetchModule(url, onProgress) {
  const response = await download(url);
  // A broken download is reported by the compilation.
  if (!url.startsWith("data:")) countBytes(response.clone(), onProgress).catch(() => {});
  return response.headers.get("content-type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : response.arrayBuffer().then(WebAssembly.compile);
}

/**
 * The rest writes its data into the first part's memory, and its functions into that part's table.
 * @param {WebAssembly.Exports} exports the first part's
 * @param {WebAssembly.Module | undefined} rest
 */
function linkRest(exports, rest) {
  if (rest) new WebAssembly.Instance(rest, { __wasm_split: exports });
}

/**
 * Workers are made from the text and the modules that this page already holds. So they need no network, work from a
 * file, and can never belong to another release.
 * @param {string} glue wasm-bindgen's script
 * @param {{ first: WebAssembly.Module, rest?: WebAssembly.Module }} modules
 * @returns {() => Worker}
 */
function workerFactory(glue, modules) {
  const starter = `
    onmessage = ({ data }) => {
      (${linkRest})(wasm_bindgen.initSync({ module: data.first }), data.rest);
      wasm_bindgen.restArrived();
      wasm_bindgen.serveTasks();
    };`;
  const url = URL.createObjectURL(new Blob([glue, starter], { type: "text/javascript" }));
  return () => {
    const worker = new Worker(url);
    worker.postMessage(modules);
    return worker;
  };
}
