// Adds the rest of the program to Trunk's output, minifies it, and makes the single-file page and the service worker.
// Usage: node finish.mjs FOLDER REST.wasm
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { transformSync } from "esbuild";

const [folder, splitRest] = process.argv.slice(2);
/** @param {string} name */
const read = (name) => readFileSync(join(folder, name));
/**
 * @param {string} name
 * @param {string} type
 */
const dataUrl = (name, type) => `data:${type};base64,${read(name).toString("base64")}`;

/**
 * @param {string} code
 * @param {"js" | "css"} loader
 */
const minified = (code, loader) => transformSync(code, { loader, minify: true, charset: "utf8" }).code;

/** @param {string | Buffer} contents */
const hash = (contents) => createHash("sha256").update(contents).digest("hex").slice(0, 16);

/** Optimises the rest as Trunk has the first part, and returns its name in the site. */
function addRest() {
  const source = readFileSync(new URL("../../index.html", import.meta.url), "utf8");
  const [, level, flags] = source.match(/data-wasm-opt="(\w)"\s+data-wasm-opt-params="([^"]+)"/) ?? [];
  const optimised = `${splitRest}.optimised`;
  execFileSync("wasm-opt", [splitRest, `-O${level}`, ...flags.split(/\s+/), "--quiet", "-o", optimised]);
  const contents = readFileSync(optimised);
  const name = `sojourn-rest-${hash(contents)}.wasm`;
  writeFileSync(join(folder, name), contents);
  return name;
}

/**
 * wasm_split expects a module that loads the rest on demand. The page loads it itself, and asks only once it is there.
 * @param {string} glue wasm-bindgen's script, in which `wasm` holds the exports
 */
function withLoader(glue) {
  const wanted = 'require("./__wasm_split.js")';
  if (!glue.includes(wanted)) throw new Error("wasm-bindgen's script does not ask for wasm_split's loader");
  return glue.replace(wanted, "{ __wasm_split_load_rest: (done, data) => wasm.__indirect_function_table.get(done)(data, true) }");
}

const rest = addRest();
const page = read("index.html").toString()
  .replace(/data-wasm="([^"]+)"/, (attribute, first) =>
    `${attribute} data-rest="./${rest}" data-wasm-size="${read(first).length}" data-rest-size="${read(rest).length}"`)
  .replace(/(<style[^>]*>)([^]*?)(?=<\/style>)/g, (_, tag, code) => tag + minified(code, "css"))
  .replace(/(<script>)([^]*?)(?=<\/script>)/g, (_, tag, code) => tag + minified(code, "js"));
for (const name of readdirSync(folder).filter((name) => name.endsWith(".js"))) {
  writeFileSync(join(folder, name), minified(withLoader(read(name).toString()), "js"));
}

const single = page
  .replace(/<link rel="preload"[^>]*>/g, "")
  .replace(/(<link rel="icon" href=")([^"]+)/, (_, start, name) => start + dataUrl(name, "image/svg+xml"))
  .replace(
    /<script id="program" src="([^"]+)" data-wasm="([^"]+)"[^>]*>/,
    (_, glue, first) => `<script id="program" data-wasm="${dataUrl(first, "application/wasm")}" `
      + `data-rest="${dataUrl(rest, "application/wasm")}">${read(glue)}`,
  );
if (/(href|src)="\.\//.test(single)) throw new Error("sojourn.html still refers to another file");
writeFileSync(join(folder, "sojourn.html"), single);

// Every other file has its hash in its name, so the page's text identifies the release.
const release = hash(page);
const files = readdirSync(folder).filter((name) => page.includes(`"./${name}"`));
const worker = readFileSync(new URL("service-worker.js", import.meta.url), "utf8");
writeFileSync(join(folder, "service-worker.js"), `const RELEASE = ${JSON.stringify({ id: release, files })};\n${worker}`);
writeFileSync(join(folder, "index.html"), page.replace("<html", `<html data-offline="service-worker.js" data-release="${release}"`));
