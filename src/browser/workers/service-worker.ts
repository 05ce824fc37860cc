// Keeps a whole copy of the site for use offline. It is compiled alone, so it can import nothing.

/** The build fills these in: a hash of the site, and the path of each file. */
declare const SITE_BUILD: string;
declare const SITE_FILES: readonly string[];

interface WorkerEvent extends Event {
  readonly request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}

const worker = self as unknown as {
  readonly registration: { readonly scope: string };
  readonly clients: { claim(): Promise<void> };
  addEventListener(type: string, listener: (event: WorkerEvent) => void): void;
};

const { scope } = worker.registration;
/** Sites under other paths of one host share its caches. */
const cachePrefix = `timbrel ${scope} `;
const cacheName = cachePrefix + SITE_BUILD;
const addresses = new Set(SITE_FILES.map((file) => new URL(file, scope).href));
const PATIENCE_MS = 3000;

/** One file at a time, so that what the page asks for is never far back in the queue. */
async function copySite(): Promise<void> {
  const cache = await caches.open(cacheName);
  for (const address of addresses) {
    if (!(await cache.match(address))) await cache.add(new Request(address, { cache: 'no-cache' }));
  }
}

async function dropOlderCopies(): Promise<void> {
  for (const name of await caches.keys()) {
    if (name.startsWith(cachePrefix) && name !== cacheName) await caches.delete(name);
  }
  await worker.clients.claim();
}

/** A file in `assets` has its hash in its name. Any other may have changed, so the network is asked first. */
async function answer(request: Request, address: string): Promise<Response> {
  const copy = await caches.match(address, { cacheName, ignoreVary: true });
  if (!copy) return fetch(request);
  if (address.startsWith(`${scope}assets/`)) return copy;
  const fresh = await Promise.race([
    fetch(request).catch(() => undefined),
    new Promise<undefined>((resolve) => setTimeout(resolve, PATIENCE_MS)),
  ]);
  if (!fresh || fresh.status >= 400) {
    // A page cannot be answered with a response that a host redirected, as many do for index.html.
    return new Response(copy.body, copy);
  }
  return fresh;
}

worker.addEventListener('install', (event) => event.waitUntil(copySite()));
worker.addEventListener('activate', (event) => event.waitUntil(dropOlderCopies()));
worker.addEventListener('fetch', (event) => {
  const [path] = event.request.url.split(/[?#]/);
  const address = path === scope ? `${scope}index.html` : path;
  if (event.request.method === 'GET' && addresses.has(address))
    event.respondWith(answer(event.request, address));
});
