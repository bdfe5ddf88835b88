// Keeps one whole release for use offline. finish.mjs puts RELEASE, its id and its files, above this line.
//
// The page is asked of the network first, so a new release shows on the next visit. A page names its files by their
// hashes, so it can never be given another release's.

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
// Several copies of the site may share one origin, and so one set of caches.
const PREFIX = `sojourn ${worker.registration.scope} `;
const CACHE = PREFIX + RELEASE.id;
/** How long a slow network may hold up a page that is in the cache. */
const PATIENCE_MS = 2500;

async function install() {
  const page = await fetch("./", { cache: "reload" });
  // The site may be changing under us. Failing leaves the last whole release in place.
  if (!(await page.clone().text()).includes(RELEASE.id)) throw new Error("the page belongs to another release");
  const cache = await caches.open(CACHE);
  await cache.addAll(RELEASE.files);
  await cache.put("./", new Response(page.body, page));
  await worker.skipWaiting();
}

async function activate() {
  const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(older.map((name) => caches.delete(name)));
  await worker.clients.claim();
}

/**
 * @param {Request} request
 * @returns {Promise<Response>}
 */
async function respond(request) {
  const cache = await caches.open(CACHE);
  const path = request.url.split(/[?#]/)[0].slice(worker.registration.scope.length);
  if (path !== "" && path !== "index.html") return (await cache.match(request)) ?? fetch(request);
  const kept = await cache.match("./");
  const fresh = fetch(request, { cache: "no-cache" });
  if (!kept) return fresh;
  const late = new Promise((resolve) => setTimeout(resolve, PATIENCE_MS, kept));
  return Promise.race([fresh.then((response) => (response.status < 400 ? response : kept), () => kept), late]);
}

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(activate()));
worker.addEventListener("fetch", (event) => {
  if (event.request.method === "GET" && event.request.url.startsWith(worker.registration.scope)) {
    event.respondWith(respond(event.request));
  }
});
