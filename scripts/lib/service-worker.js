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
/** The host's answers that say the site is no longer there. */
const WITHDRAWN = [404, 410];

/**
 * A release's files are the same for every request, whatever `Vary` the host sends. A cache refuses `Vary: *`.
 * @param {Response} response
 * @returns {Response}
 */
function withoutVary(response) {
  const headers = new Headers(response.headers);
  headers.delete("vary");
  return new Response(response.body, { headers });
}

/**
 * @param {Cache} cache
 * @param {string} name
 */
async function keep(cache, name) {
  const file = await fetch(name);
  if (!file.ok) throw new Error(`${name} is missing`);
  // A browser keeps compiled code only with the response as it came.
  await cache.put(name, file.headers.get("vary")?.includes("*") ? withoutVary(file) : file);
}

/** @param {(name: string) => boolean} isUnwanted */
async function deleteCaches(isUnwanted) {
  const names = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && isUnwanted(name));
  await Promise.all(names.map((name) => caches.delete(name)));
}

async function install() {
  const page = await fetch("./", { cache: "reload" });
  // The site may be changing under us. Failing leaves the last whole release in place.
  if (!(await page.clone().text()).includes(RELEASE.id)) throw new Error("the page belongs to another release");
  const cache = await caches.open(CACHE);
  await Promise.all(RELEASE.files.map((name) => keep(cache, name)));
  await cache.put("./", withoutVary(page));
  await worker.skipWaiting();
}

async function activate() {
  await deleteCaches((name) => name !== CACHE);
  await worker.clients.claim();
}

/**
 * Asks the host for the page. If the site has been withdrawn, so is the copy.
 * @param {Request} request
 * @returns {Promise<Response>}
 */
async function fetchPage(request) {
  const page = await fetch(request, { cache: "no-cache" });
  if (WITHDRAWN.includes(page.status)) await Promise.all([worker.registration.unregister(), deleteCaches(() => true)]);
  return page;
}

/**
 * @param {FetchEvent} event
 * @returns {Promise<Response>}
 */
async function respond(event) {
  const { request } = event;
  const find = (/** @type {RequestInfo} */ wanted) => caches.match(wanted, { cacheName: CACHE, ignoreVary: true });
  const path = request.url.split(/[?#]/)[0].slice(worker.registration.scope.length);
  if (path !== "" && path !== "index.html") return (await find(request)) ?? fetch(request);
  const kept = await find("./");
  const fresh = fetchPage(request);
  event.waitUntil(fresh.catch(() => {}));
  if (!kept) return fresh;
  const isUsable = (/** @type {Response} */ page) => page.status < 400 || WITHDRAWN.includes(page.status);
  const late = new Promise((resolve) => setTimeout(resolve, PATIENCE_MS, kept));
  return Promise.race([fresh.then((page) => (isUsable(page) ? page : kept), () => kept), late]);
}

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(activate()));
worker.addEventListener("fetch", (event) => {
  if (event.request.method === "GET" && event.request.url.startsWith(worker.registration.scope)) {
    event.respondWith(respond(event));
  }
});
