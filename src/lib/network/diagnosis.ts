import { fetchService, forwardedOrigins } from "./forwarding";
import { addressSpace } from "./ip-address";

const PROBE_MS = 5000;

/** Why a request got no answer that the page may read. `down` is all that cannot be told apart. */
export type Unreachable = "offline" | "local-network" | "cors" | "mixed-content" | "down";

export const LOCAL_NETWORK_ADVICE =
  "Open the site settings from the icon beside the address, allow access to the local network and to apps on this device, then retry.";

/**
 * Why a fetch of `url` failed. Browsers give one error for every cause, so this asks the address
 * again, with no body and no credentials, in a way that CORS does not govern.
 */
export async function whyUnreachable(
  url: URL,
  { signal }: { signal?: AbortSignal | null } = {},
): Promise<Unreachable> {
  const known = await obstacleTo(url);
  if (known) return known;
  // The browser's rules play no part in a request that is passed on.
  if (forwardedOrigins().includes(url.origin)) return "down";
  const isOwnSite = url.origin === globalThis.location?.origin;
  if (
    !isOwnSite &&
    (await probe(url, { method: "HEAD", mode: "no-cors", credentials: "omit", signal }))
  )
    return "cors";
  if (isOffline()) return "offline";
  return isMixedContent(url) ? "mixed-content" : "down";
}

/** The reasons that need no further request. A device without a network can still reach itself. */
export async function obstacleTo(url: URL): Promise<"offline" | "local-network" | undefined> {
  if (isOffline() && addressSpace(url.hostname) === "public") return "offline";
  return (await isLocalAccessDenied(url)) ? "local-network" : undefined;
}

/** A request that is made only to learn whether an answer comes soon. */
export function probe(url: URL, init: RequestInit): Promise<Response | undefined> {
  const signal = AbortSignal.any([
    AbortSignal.timeout(PROBE_MS),
    ...(init.signal ? [init.signal] : []),
  ]);
  return fetchService(url, { ...init, cache: "no-store", signal }).catch(() => undefined);
}

/** Words for the reasons whose fix does not depend on what was fetched. */
export function explainUnreachable(reason: Exclude<Unreachable, "cors">, host: string): string {
  return {
    offline: `This device is offline, so ${host} cannot be reached.`,
    "local-network": `The browser has no permission to reach ${host} on your local network. ${LOCAL_NETWORK_ADVICE}`,
    "mixed-content": `The browser blocks plain http:// addresses on a secure page. Use an https:// address for ${host}.`,
    down: `${host} did not answer. Check the address, and that the server is running.`,
  }[reason];
}

function isOffline(): boolean {
  return globalThis.navigator?.onLine === false;
}

/** Chromium asks before a public page may call this machine or its network. */
async function isLocalAccessDenied(target: URL): Promise<boolean> {
  const space = addressSpace(target.hostname);
  if (
    space === "public" ||
    addressSpace(globalThis.location?.hostname ?? "localhost") === "loopback"
  )
    return false;
  for (const name of [`${space}-network`, "local-network-access"]) {
    const status = await navigator.permissions
      .query({ name: name as PermissionName })
      .catch(() => undefined);
    if (status) return status.state === "denied";
  }
  return false;
}

/** Every engine but Safari's exempts loopback addresses. */
export function isMixedContent(target: URL): boolean {
  if (globalThis.location?.protocol !== "https:" || target.protocol !== "http:") return false;
  return addressSpace(target.hostname) !== "loopback" || navigator.vendor.startsWith("Apple");
}
