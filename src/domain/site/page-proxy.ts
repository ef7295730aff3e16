/**
 * What the app and the server's `/proxy` agree on. Every answer of the proxy carries the `outcome`
 * header, which is how the app tells it from a static host's fallback page.
 */
export const PROXY_HEADERS = {
  outcome: "whittle-proxy",
  /** The page's own content type. The proxy sends every page as plain bytes. */
  type: "whittle-content-type",
  /** The page's address after redirects. */
  url: "whittle-url",
} as const;

/** A web handler's address that stands for the proxy beside the app, also under a sub-path. */
export const PROXY_URL = "/proxy";

/** `page` comes with the page's own status. The others come with a sentence that says why. */
export type ProxyOutcome = "page" | "refused" | "failed" | "limit" | "off";

/** The first web address in a message, without the brackets or punctuation of the text around it. */
export function firstWebAddress(text: string): URL | undefined {
  let address = /https?:\/\/[^\s<>"]{1,8192}/i.exec(text)?.[0] ?? "";
  let unopened = address.split(")").length - address.split("(").length;
  while (/[.,;:!?]/.test(address.slice(-1)) || (address.endsWith(")") && unopened-- > 0))
    address = address.slice(0, -1);
  return URL.canParse(address) ? new URL(address) : undefined;
}
