import { isLoopbackHost, toBase64, utf8 } from "../../lib";
import { grantableOrigin } from "../permissions";

/**
 * The origins that may go into a policy, sorted. Anything that could widen or break out of a source
 * list is dropped. So is the app's own origin, where config.json may hold keys.
 */
export function reachableOrigins(origins: readonly string[], appOrigin: string): string[] {
  return [...new Set(origins)]
    .filter((origin) => grantableOrigin(origin) === origin && !leadsToApp(origin, appOrigin))
    .sort();
}

/** Whether allowing an origin would let a tool reach the server that the app came from. */
export function leadsToApp(origin: string, appOrigin: string): boolean {
  return URL.canParse(origin) && serverOf(origin) === serverOf(appOrigin);
}

/** In a policy http: also stands for https:, and port 80 for 443. Loopback has many names. */
function serverOf(origin: string): string {
  const { hostname, port } = new URL(origin);
  const host = isLoopbackHost(hostname) ? "localhost" : hostname;
  return ["", "80", "443"].includes(port) ? host : `${host}:${port}`;
}

/** The source expression that allows one inline script. */
export async function scriptHash(script: string): Promise<string> {
  const digest = await crypto.subtle.digest("SHA-256", utf8(script));
  return `'sha256-${toBase64(new Uint8Array(digest))}'`;
}

/** A tool's policy. `origins` must come from `reachableOrigins`. */
export function toolPolicy(bootHash: string, origins: readonly string[]): string {
  const sockets = origins.map((origin) => origin.replace(/^http/, "ws"));
  return [
    ["default-src", "'none'"],
    ["script-src", bootHash, "'wasm-unsafe-eval'", "blob:", ...origins],
    ["worker-src", "data:", "blob:", ...origins],
    ["connect-src", "data:", "blob:", ...origins, ...sockets],
    ["base-uri", "'none'"],
    ["form-action", "'none'"],
  ]
    .map((directive) => directive.join(" "))
    .join("; ");
}

/** An HTML preview's policy: what the page holds inline, and no request. */
export function previewPolicy(scriptSource: string): string {
  return [
    "default-src 'none'",
    `script-src ${scriptSource}`,
    "style-src 'unsafe-inline'",
    "img-src data: blob:",
    "media-src data: blob:",
    "font-src data:",
    "base-uri 'none'",
    "form-action 'none'",
  ].join("; ");
}
