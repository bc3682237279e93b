// The page's side of the service worker.

import { SERVER_NAME } from "../../../worklets/interface/bridge";

const SCRIPT = "service-worker.js";
/** Set across the one reload, so that a browser which never isolates the page does not reload for ever. */
const RELOADED = "webbts.reloaded";

/** A bridge sends the headers itself, and its page is of no use without it. What another server left on its port goes. */
async function uninstall(): Promise<void> {
  const registration = await navigator.serviceWorker.getRegistration();
  if (!registration?.active?.scriptURL.endsWith(`/${SCRIPT}`)) return;
  await registration.unregister();
  for (const name of await caches.keys()) {
    if (!name.startsWith(`${registration.scope} `)) continue;
    const kept = await (await caches.open(name)).keys();
    await caches.delete(name);
    // The browser's own cache has these files too, without the headers that a worker's script needs.
    await Promise.allSettled(kept.map(async ({ url }) => (await fetch(url, { cache: "reload" })).blob()));
  }
}

async function install(): Promise<void> {
  const registration = await navigator.serviceWorker.register(SCRIPT);
  // The browser would look for a new build only some time later.
  if (registration.active && navigator.onLine) registration.update().catch(() => undefined);
  const worker = registration.active ?? registration.waiting ?? registration.installing;
  while (worker?.state !== "activated") {
    if (!worker || worker.state === "redundant")
      throw new Error("the site's files could not all be fetched and stored");
    await new Promise((resolve) => worker.addEventListener("statechange", resolve, { once: true }));
  }
}

/**
 * Resolves once the page has shared memory. On a first visit to a static host it reloads the page instead.
 * `response` is any from the page's own server.
 */
export async function ensureSharedMemory(response: Response): Promise<void> {
  if (!isSecureContext) throw new Error("This page needs a secure address. Open it over https, or from localhost.");
  if (crossOriginIsolated) {
    // The lab runs whether or not it can be kept for offline use.
    const isBridge = response.headers.get("Server") === SERVER_NAME;
    const settle = async (): Promise<void> => {
      sessionStorage.removeItem(RELOADED);
      await (isBridge ? uninstall() : install());
    };
    const settled = settle().catch(() => undefined);
    return isBridge ? settled : undefined;
  }
  try {
    if (sessionStorage.getItem(RELOADED)) throw new Error("the browser did not isolate the page");
    await install();
    sessionStorage.setItem(RELOADED, "yes");
  } catch (error) {
    throw new Error(
      `This page has no shared memory, and its service worker could not provide it: ${(error as Error).message}. ` +
        "Open it in a new tab of its own with site data allowed, or serve it with `webbts serve`.",
      { cause: error },
    );
  }
  location.reload();
  await new Promise(() => undefined);
}
