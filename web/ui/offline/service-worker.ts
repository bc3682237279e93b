// Lets the page run from any static host: it adds the headers that shared memory needs, and keeps the build for offline use.
// It must share no module with the page, so that it is built as one file.

import { PAGE_HEADERS } from "../../page-headers";

interface LifeEvent {
  waitUntil(work: Promise<unknown>): void;
}

interface FetchEvent {
  readonly request: Request;
  respondWith(response: Promise<Response>): void;
}

/** The part of ServiceWorkerGlobalScope in use: TypeScript cannot load its types beside the DOM's. */
declare const self: {
  readonly registration: ServiceWorkerRegistration;
  readonly clients: { claim(): Promise<void> };
  skipWaiting(): Promise<void>;
  addEventListener(type: "install" | "activate", listener: (event: LifeEvent) => void): void;
  addEventListener(type: "fetch", listener: (event: FetchEvent) => void): void;
};

/** From `vite.config.ts`. */
declare const BUILD: { readonly hash: string; readonly files: readonly string[] };

/** How long a host may take to answer before the kept copy is used. */
const PATIENCE_MS = 3000;

const { scope } = self.registration;
/** Several copies of the site may share an origin, and so its caches. */
const prefix = `${scope} `;
const cacheName = prefix + BUILD.hash;

/** These have their content's hash in their name. */
function neverChanges(url: string): boolean {
  return url.startsWith(`${scope}assets/`);
}

/** All or nothing, so that a kept page never lacks one of its parts. */
async function keepBuild(): Promise<void> {
  const urls = BUILD.files.map((file) => scope + file);
  try {
    const cache = await caches.open(cacheName);
    await cache.addAll(urls.map((url) => new Request(url, { cache: neverChanges(url) ? "default" : "no-cache" })));
  } catch (error) {
    await caches.delete(cacheName);
    throw error;
  }
  await self.skipWaiting();
}

/** The build before this one stays, since a tab that still runs it may yet load one of its views. */
async function takeOver(): Promise<void> {
  const older = (await caches.keys()).filter((name) => name.startsWith(prefix) && name !== cacheName);
  await Promise.all(older.slice(0, -1).map((name) => caches.delete(name)));
  await self.clients.claim();
}

/** The host comes first for what can change, so a new build, or a bridge on this address, shows at once. */
async function answer(request: Request): Promise<Response> {
  if (neverChanges(request.url)) return (await caches.match(request, { ignoreVary: true })) ?? fetch(request);

  const url = request.url.split(/[?#]/)[0];
  const kept = await caches.match(url === scope ? `${scope}index.html` : url, { cacheName, ignoreVary: true });
  const fresh = fetch(request, { cache: "no-cache" });
  if (!kept) return fresh;
  const late = new Promise<undefined>((resolve) => setTimeout(resolve, PATIENCE_MS));
  const response = await Promise.race([fresh.catch(() => undefined), late]);
  return response && response.status < 500 ? response : kept;
}

function withHeaders(response: Response): Response {
  if (response.type === "opaqueredirect") return response;
  const headers = new Headers(response.headers);
  for (const [name, value] of Object.entries(PAGE_HEADERS)) {
    // Policies add up, so the host's own still holds.
    if (name === "Content-Security-Policy") headers.append(name, value);
    else headers.set(name, value);
  }
  return new Response(response.body, { status: response.status, statusText: response.statusText, headers });
}

/** Other pages under the same folder are none of our business. */
function isOurs({ method, url }: Request): boolean {
  const file = url.split(/[?#]/)[0].slice(scope.length);
  return method === "GET" && url.startsWith(scope) && (file === "" || neverChanges(url) || BUILD.files.includes(file));
}

self.addEventListener("install", (event) => event.waitUntil(keepBuild()));
self.addEventListener("activate", (event) => event.waitUntil(takeOver()));
self.addEventListener("fetch", (event) => {
  if (isOurs(event.request)) event.respondWith(answer(event.request).then(withHeaders));
});
