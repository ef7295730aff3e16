import type { IncomingHttpHeaders } from "node:http";
import { firstWebAddress, PROXY_HEADERS, type ProxyOutcome } from "../src/domain";
import { fetchPage, type PageRules } from "./fetch-page";
import { isOwnFetch } from "./hosts";
import { INERT_HEADERS, type Reply, textReply } from "./reply";

function explain(status: number, outcome: ProxyOutcome, words: string): Reply {
  return textReply(status, words, { [PROXY_HEADERS.outcome]: outcome });
}

export function proxyOff(): Reply {
  const words =
    "The proxy is off, since the server is open beyond loopback with no ACCESS_PASSWORD.";
  return explain(403, "off", words);
}

/** Answers `?url=ADDRESS`, or `?message=TEXT` with an address in the text. */
export async function proxyPage(
  headers: IncomingHttpHeaders,
  query: URLSearchParams,
  rules: PageRules,
  signal: AbortSignal,
): Promise<Reply> {
  if (!isOwnFetch(headers))
    return explain(403, "refused", "The proxy answers only requests from the app itself.");
  const asked = query.get("url") ?? "";
  const target = URL.canParse(asked)
    ? new URL(asked)
    : firstWebAddress(query.get("message") ?? asked);
  if (!target)
    return explain(
      400,
      "refused",
      "Give the proxy an address that starts with https:// or http://.",
    );

  const page = await fetchPage(target, rules, signal);
  if (!page.ok) return explain(page.error.status, page.error.outcome, page.error.message);
  const { status, type, url, body } = page.value;
  return {
    status: status >= 400 ? status : 200,
    headers: {
      ...INERT_HEADERS,

      [PROXY_HEADERS.outcome]: "page" satisfies ProxyOutcome,
      [PROXY_HEADERS.type]: type,
      [PROXY_HEADERS.url]: url.href,
    },
    body,
  };
}
