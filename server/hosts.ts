import type { IncomingHttpHeaders } from "node:http";
import { isIPv6 } from "node:net";
import { isIpAddress, isLoopbackHost } from "../src/lib";

/** Where the server listens and what else it answers to, as `hostnameOf` writes them. */
export interface Reach {
  host: string;
  allowedHosts: readonly string[];
}

/** The name in a Host header or an option as a URL would write it, or undefined if it is malformed. */
export function hostnameOf(host: string): string | undefined {
  const authority = isIPv6(host) ? `[${host}]` : host;
  if (/[\s/\\@?#*]/.test(authority) || !URL.canParse(`http://${authority}`)) return undefined;
  return new URL(`http://${authority}`).hostname.replace(/\.$/, "");
}

/**
 * Another site can point its own name at this server and so pass for the same origin, which is
 * why names must be listed. It cannot do that with an address.
 */
export function answersTo(hostHeader: string | undefined, reach: Reach): boolean {
  const name = hostnameOf(hostHeader ?? "");
  if (!name) return false;
  if (isLoopbackHost(name) || name === reach.host || reach.allowedHosts.includes(name)) return true;
  return isIpAddress(name) && !isLoopbackHost(reach.host);
}

/** Whether the options let other machines in, directly or through a reverse proxy. */
export function isExposed({ host, allowedHosts }: Reach): boolean {
  return ![host, ...allowedHosts].every(isLoopbackHost);
}

/** Whether a reverse proxy or a tunnel says that it passed the request on. */
export function isForwarded(headers: IncomingHttpHeaders): boolean {
  return ["forwarded", "x-forwarded-for", "x-forwarded-host", "x-real-ip"].some(
    (name) => name in headers,
  );
}

/** A `fetch` by the app, as opposed to another site's, a followed link, or a frame or script. */
export function isOwnFetch(headers: IncomingHttpHeaders): boolean {
  const { origin, host, "sec-fetch-site": site, "sec-fetch-dest": destination } = headers;
  if (destination !== undefined && destination !== "empty") return false;
  if (site !== undefined) return site === "same-origin";
  return origin === `http://${host}` || origin === `https://${host}`;
}
