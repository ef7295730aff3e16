import type { Bytes } from "../encoding/bytes";
import { commandOffer } from "./command-offer";
import { packRequest, unpackResponse } from "./forward-wire";
import { readFromPort } from "./port-stream";

/** What the page and the extension's script in it agree on. */
export const EXTENSION = {
  /** On the root element: the origins that it fetches, separated by spaces. */
  attribute: "data-extension-origins",
  /** The `type` of a window message with a `packed` request, and a port for the response. */
  request: "whittle-forward",
  /** The cache in which it leaves what it sends, and the event on the window that says so. */
  inbox: "whittle-inbox",
} as const;

/** The content type of what the command's `forward` endpoint takes and gives. */
export const FORWARD_TYPE = "application/vnd.whittle.forward";

/** The origins that the `whittle` command or the extension passes requests on to. */
export function forwardedOrigins(): string[] {
  const root = globalThis.document?.documentElement as HTMLElement | undefined;
  const granted = root?.getAttribute(EXTENSION.attribute)?.split(" ").filter(Boolean) ?? [];
  return [...(commandOffer.get()?.origins ?? []), ...granted];
}

/** `fetch`, for a service that the user chose. It goes through the command or the extension where one offers that origin. */
export async function fetchService(url: string | URL, init: RequestInit = {}): Promise<Response> {
  const { href, origin } = new URL(url);
  const base = commandOffer.get()?.base;
  // The command's own MCP servers are behind the site's password.
  if (base && href.startsWith(base)) return fetch(url, { ...init, credentials: "same-origin" });
  if (!forwardedOrigins().includes(origin)) return fetch(url, init);
  const request = new Request(url, init);
  const signal = init.signal ?? request.signal;
  return unpackResponse(await sendPacked(origin, await packRequest(request), signal));
}

/** Hands a packed request for one of `forwardedOrigins` over, and resolves to the packed response. */
export async function sendPacked(
  origin: string,
  packed: Blob,
  signal: AbortSignal,
): Promise<ReadableStream<Bytes>> {
  const offer = commandOffer.get();
  if (!offer?.origins.includes(origin)) {
    const { port1, port2 } = new MessageChannel();
    window.postMessage({ type: EXTENSION.request, packed }, location.origin, [port2]);
    return readFromPort(port1, signal);
  }
  const headers = { "content-type": FORWARD_TYPE };
  const reply = await fetch(`${offer.base}forward`, {
    method: "POST",
    headers,
    body: packed,
    signal,
  });
  if (reply.body && reply.headers.get("content-type") === FORWARD_TYPE) return reply.body;
  throw new TypeError(`The whittle command did not pass the request on (${reply.status}).`);
}

/** Ends the advice of a CORS error. */
export function forwardAdvice(origin: string): string {
  return `Or serve Whittle with “whittle --forward ${origin}”, or grant that origin in its browser extension.`;
}
