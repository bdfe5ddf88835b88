// A static file server on loopback. Usage: node serve.mjs FOLDER PORT
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { realpathSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** @type {Record<string, string>} */
const TYPES = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/**
 * Serves `folder` under the path `base`. Port 0 picks a free port. `headers` go with every response, and `encode` may
 * compress its body to match them.
 * @param {string} folder
 * @param {{ port?: number, base?: string, headers?: Record<string, string>, encode?: (body: Buffer) => Buffer }} [options]
 * @returns {Promise<{ url: string, close: () => void }>}
 */
export async function serve(folder, { port = 0, base = "/", headers = {}, encode = (body) => body } = {}) {
  const server = createServer(async (request, response) => {
    const path = (request.url ?? "/").split("?")[0].replace(/\/$/, "/index.html");
    // The site is one flat folder, so a plain file name is all that can be asked for.
    const name = path.startsWith(base) ? path.slice(base.length) : "";
    const body = /^\w[\w.-]*$/.test(name) ? await readFile(join(folder, name)).catch(() => null) : null;
    const type = (body && TYPES[extname(name)]) ?? "text/plain";
    response.writeHead(body ? 200 : 404, { "content-type": type, "cache-control": "no-cache", ...headers });
    response.end(encode(body ?? Buffer.from("Not found")));
  });
  await new Promise((listening, failed) => server.once("error", failed).listen(port, "127.0.0.1", () => listening(null)));
  const address = /** @type {import("node:net").AddressInfo} */ (server.address());
  const close = () => {
    server.close();
    server.closeAllConnections();
  };
  return { url: `http://127.0.0.1:${address.port}${base}`, close };
}

if (realpathSync(process.argv[1]) === fileURLToPath(import.meta.url)) {
  const [folder, port] = process.argv.slice(2);
  const { url } = await serve(folder, { port: Number(port) }).catch((error) => {
    console.error(`Port ${port} cannot be used (${error.code}), so another is chosen.`);
    return serve(folder);
  });
  console.log(`Sojourn is at ${url} (Ctrl+C stops it)`);
}
