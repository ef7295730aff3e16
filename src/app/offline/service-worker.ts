// Serves the app's own files from the cache. Providers, handlers, the proxy and config.json are
// never touched. It is built on its own, so it can import only types.
import type { Build, INBOX_CACHE, Opening, Order, Progress } from "./protocol";

interface Extendable {
  waitUntil(work: Promise<unknown>): void;
}
interface Events {
  install: Extendable;
  activate: Extendable;
  message: Extendable & MessageEvent<Order>;
  notificationclick: Extendable & { notification: Notification };
  fetch: Extendable & { request: Request; respondWith(response: Promise<Response>): void };
}
interface Client {
  url: string;
  frameType: string;
  focus(): Promise<unknown>;
  postMessage(message: Opening): void;
}
declare const self: {
  registration: ServiceWorkerRegistration;
  clients: {
    claim(): Promise<void>;
    matchAll(options: object): Promise<Client[]>;
    openWindow(url: string): Promise<unknown>;
  };
  skipWaiting(): Promise<void>;
  addEventListener<T extends keyof Events>(type: T, listener: (event: Events[T]) => void): void;
};
declare const BUILD: Build;

const { scope } = self.registration;
const SHELL_PREFIX = `whittle-shell ${scope} `;
const SHELL = SHELL_PREFIX + BUILD.version;
/** Shared by all builds, so that a tab which is still on an older one finds its lazy parts. */
const HASHED = `whittle-files ${scope}`;
const INBOX: typeof INBOX_CACHE = "whittle-inbox";
const ROUTE = new RegExp(`^(?:$|index\\.html$|(?:${BUILD.routes})(?:/|$))`);
const PARALLEL_FETCHES = 6;

/** A host answers a missing file with the app's page, and a locked one with a form. Neither is the file. */
function isTheFile(path: string, response: Response): boolean {
  const page = response.headers.get("content-type")?.includes("text/html") ?? false;
  return response.status === 200 && page === (path === "" || path.endsWith(".html"));
}

async function fill(name: string, paths: readonly string[], onEach?: () => void): Promise<void> {
  const cache = await caches.open(name);
  const held = new Set((await cache.keys()).map(({ url }) => url));
  const queue = [...paths];
  const work = async (): Promise<void> => {
    for (let path = queue.pop(); path !== undefined; path = queue.pop()) {
      if (!held.has(scope + path)) {
        const response = await fetch(scope + path, {
          cache: name === SHELL ? "no-cache" : "default",
        });
        if (!isTheFile(path, response))
          throw new Error(`${path} could not be fetched (${response.status})`);
        // A new response, since one that was redirected cannot answer a navigation.
        await cache.put(scope + path, new Response(response.body, { headers: response.headers }));
      }
      onEach?.();
    }
  };
  await Promise.all(Array.from({ length: PARALLEL_FETCHES }, work));
}

function cached(cacheName: string, path: string): Promise<Response | undefined> {
  return caches.match(scope + path, { cacheName, ignoreVary: true });
}

async function hashedFile(path: string, event: Events["fetch"]): Promise<Response> {
  const found = await cached(HASHED, path);
  if (found) return found;
  const response = await fetch(event.request);
  if (isTheFile(path, response)) {
    const copy = response.clone();
    event.waitUntil(caches.open(HASHED).then((cache) => cache.put(scope + path, copy)));
  } else {
    // The host has moved on to a newer build, which the user is then offered.
    event.waitUntil(self.registration.update().catch(() => undefined));
  }
  return response;
}

async function receiveShare(request: Request): Promise<Response> {
  const inbox = await caches.open(INBOX);
  await inbox.put(`${scope}inbox/${crypto.randomUUID()}`, new Response(await request.formData()));
  return Response.redirect(`${scope}new`, 303);
}

/** Drops what older builds left, once the only open tab is the one that asks and no newer build is coming. */
async function prune(): Promise<void> {
  const clients = await self.clients.matchAll({ type: "window", includeUncontrolled: true });
  const { installing, waiting } = self.registration;
  if (installing ?? waiting) return;
  if (clients.filter(({ frameType }) => frameType !== "nested").length > 1) return;
  for (const name of await caches.keys())
    if (name.startsWith(SHELL_PREFIX) && name !== SHELL) await caches.delete(name);
  const current = new Set(
    [...BUILD.core, ...BUILD.engines, ...BUILD.runtimes].map((path) => scope + path),
  );
  const cache = await caches.open(HASHED);
  for (const request of await cache.keys())
    if (!current.has(request.url)) await cache.delete(request);
}

async function fetchEngines(port: MessagePort | undefined): Promise<void> {
  const report = (progress: Progress): void => port?.postMessage(progress);
  let done = 0;
  await fill(HASHED, BUILD.engines, () =>
    report({ done: ++done, total: BUILD.engines.length }),
  ).catch((error: unknown) =>
    report({ error: error instanceof Error ? error.message : String(error) }),
  );
}

/** Brings up the chat that a notification names. An open tab is not reloaded, as it may be at work. */
async function open(url: string): Promise<unknown> {
  const all = await self.clients.matchAll({ type: "window", includeUncontrolled: true });
  const tabs = all.filter(
    (client) => client.frameType !== "nested" && client.url.startsWith(scope),
  );
  const tab = tabs.find((client) => client.url === url) ?? tabs[0];
  if (!tab) return self.clients.openWindow(url);
  tab.postMessage({ open: url });
  return tab.focus();
}

self.addEventListener("notificationclick", (event) => {
  event.notification.close();
  event.waitUntil(open(String(event.notification.data)));
});

/** This build's copies of the runtimes that an older one had stored, so that a model stays usable offline. */
async function renewRuntimes(): Promise<void> {
  const stemOf = (url: string): string => url.replace(/-[\w-]{8}(?=\.\w+$)/, "");
  const held = (await (await caches.open(HASHED)).keys()).map(({ url }) => url);
  const outdated = held.filter((url) => !BUILD.runtimes.includes(url.slice(scope.length)));
  const stems = new Set(outdated.map(stemOf));
  await fill(
    HASHED,
    BUILD.runtimes.filter((path) => stems.has(stemOf(scope + path))),
  );
}

self.addEventListener("install", (event) => {
  event.waitUntil(
    Promise.all([fill(SHELL, BUILD.shell), fill(HASHED, BUILD.core), renewRuntimes()]),
  );
});

self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));

self.addEventListener("message", (event) => {
  if (event.data === "take-over") event.waitUntil(self.skipWaiting());
  if (event.data === "fetch-engines") event.waitUntil(fetchEngines(event.ports[0]));
  if (event.data === "prune") event.waitUntil(prune());
  if (typeof event.data !== "object") return;
  const { keep } = event.data;
  const kept = fill(
    HASHED,
    BUILD.runtimes.filter((path) => keep.includes(scope + path)),
  );
  event.waitUntil(kept.finally(() => event.ports[0]?.postMessage(undefined)));
});

self.addEventListener("fetch", (event) => {
  const { request } = event;
  if (!request.url.startsWith(scope)) return;
  const path = new URL(request.url).pathname.slice(new URL(scope).pathname.length);
  const navigating = request.mode === "navigate";
  const fromShell = async (file: string): Promise<Response> =>
    (await cached(SHELL, file)) ?? fetch(request);

  if (request.method === "POST" && path === "share-target")
    return event.respondWith(receiveShare(request));
  if (request.method !== "GET") return;
  if (navigating && ROUTE.test(path)) return event.respondWith(fromShell(""));
  if (path && BUILD.shell.includes(path)) return event.respondWith(fromShell(path));
  if (/^(?:assets|engines)\//.test(path)) event.respondWith(hashedFile(path, event));
});
