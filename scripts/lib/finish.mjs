// Minifies Trunk's output, and adds the single-file page and the service worker. Usage: node finish.mjs FOLDER
import { createHash } from "node:crypto";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { transformSync } from "esbuild";

const folder = process.argv[2];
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

const page = read("index.html").toString()
  .replace(/(<style[^>]*>)([^]*?)(?=<\/style>)/g, (_, tag, code) => tag + minified(code, "css"))
  .replace(/(<script>)([^]*?)(?=<\/script>)/g, (_, tag, code) => tag + minified(code, "js"));
for (const name of readdirSync(folder).filter((name) => name.endsWith(".js"))) {
  writeFileSync(join(folder, name), minified(read(name).toString(), "js"));
}

const single = page
  .replace(/<link rel="preload"[^>]*>/g, "")
  .replace(/(<link rel="icon" href=")([^"]+)/, (_, start, name) => start + dataUrl(name, "image/svg+xml"))
  .replace(
    /<script id="program" src="([^"]+)" data-wasm="([^"]+)"[^>]*>/,
    (_, glue, wasm) => `<script id="program" data-wasm="${dataUrl(wasm, "application/wasm")}">${read(glue)}`,
  );
if (/(href|src)="\.\//.test(single)) throw new Error("sojourn.html still refers to another file");
writeFileSync(join(folder, "sojourn.html"), single);

// Every other file has its hash in its name, so the page's text identifies the release.
const release = createHash("sha256").update(page).digest("hex").slice(0, 16);
const files = readdirSync(folder).filter((name) => page.includes(`"./${name}"`));
const worker = readFileSync(new URL("service-worker.js", import.meta.url), "utf8");
writeFileSync(join(folder, "service-worker.js"), `const RELEASE = ${JSON.stringify({ id: release, files })};\n${worker}`);
writeFileSync(join(folder, "index.html"), page.replace("<html", `<html data-offline="service-worker.js" data-release="${release}"`));
