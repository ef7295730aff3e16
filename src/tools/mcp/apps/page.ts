import * as z from "zod/mini";
import { defineSetting, LIMITS } from "../../../domain";
import { decodeText, fail, formatBytes, fromBase64, isObject, ok, type Result } from "../../../lib";
import { changeSetting, type Store } from "../../../store";
import type { ToolInfo } from "../../contract";
import type { HostedPage } from "../../sandbox/host-frame";
import type { AppHost } from "./contract";
import { type AppOrigins, appPolicy, readOrigins } from "./origins";
import { appUriOf } from "./view";

/** A frame without an origin throws at the mere mention of its storage, so it gets one that forgets. */
const HEAD = `<!doctype html><meta http-equiv="x-dns-prefetch-control" content="off"><script>
for (const name of ["localStorage", "sessionStorage"]) {
  const items = new Map();
  Object.defineProperty(window, name, { value: {
    get length() { return items.size; },
    key: (index) => [...items.keys()][index] ?? null,
    getItem: (key) => items.get(String(key)) ?? null,
    setItem: (key, value) => void items.set(String(key), String(value)),
    removeItem: (key) => void items.delete(String(key)),
    clear: () => items.clear(),
  } });
}
</script>`;

export interface AppPage {
  html: string;
  declared: AppOrigins;
  /** All of them, once each. */
  origins: string[];
}

/** The origins that the apps of a server may reach, by the server's address. They stay on this device. */
export const allowedOrigins = defineSetting(
  "local",
  "appOrigins",
  z.record(z.string(), z.array(z.string())),
  {},
);

export function allowOrigins(
  store: Store,
  server: string,
  origins: readonly string[],
  on: boolean,
): Promise<void> {
  return changeSetting(store, allowedOrigins, (all) => {
    const others = (all[server] ?? []).filter((origin) => !origins.includes(origin));
    return { ...all, [server]: on ? [...others, ...origins] : others };
  });
}

/** Fetches a tool's interface from its server. */
export async function readAppPage(
  host: AppHost,
  tool: ToolInfo,
  appOrigin: string,
  signal: AbortSignal,
): Promise<Result<AppPage>> {
  const uri = appUriOf(tool);
  if (!uri) return fail(`${tool.name} no longer has an app.`);
  const contents = await host.readResource(uri, signal);
  if (!contents.ok) return contents;
  const page = contents.value.find(({ mimeType = "text/html" }) => /^text\/html\b/i.test(mimeType));
  if (!page) return fail(`The server sent no HTML for ${uri}.`);
  const html = "text" in page ? page.text : decodeText(fromBase64(page.blob));
  if (html.length > LIMITS.toolResultBytes)
    return fail(`The app is over the limit of ${formatBytes(LIMITS.toolResultBytes)}.`);
  const settings = page._meta?.ui;
  const declared = readOrigins(isObject(settings) && settings.csp, appOrigin);
  return ok({ html, declared, origins: [...new Set(Object.values(declared).flat())] });
}

/** What the app posts to its parent comes out of the port's other end, and the other way round. */
export function hostedPage(
  { html, declared }: AppPage,
  title: string,
  allowed: readonly string[],
  port: MessagePort,
): HostedPage {
  return {
    title,
    policy: appPolicy(declared, allowed),
    html: HEAD + html,
    isApp: true,
    ports: [port],
  };
}
