import { type Failure, phrase, PROXY_HEADERS, type ProxyOutcome } from "../domain";
import { chunksOf, fail, isPrivateHost, ok, type Result } from "../lib";
import { DEFAULT_HANDLER } from "./handler";
import { type Download, download, wholeBody } from "./replies/download";
import { requestFor } from "./request";
import { OFFLINE } from "./unreachable";

/** Past this, a message goes to the proxy as its address alone, to stay within servers' limits. */
const LONG_MESSAGE_CHARS = 800;

export interface PageContext {
  baseUrl: URL;
  signal: AbortSignal;
  /** What the user typed. Without it the address is a model's choice, and must be a public one. */
  message?: string;
  /** Asks the user's search service for the page. Undefined if there is none that reads pages. */
  readElsewhere?: (url: URL) => Promise<Result<string> | undefined>;
}

/** A page through the proxy. Where the host has none: straight from the browser, or else from the search service. */
export async function openPage(
  target: URL,
  context: PageContext,
): Promise<Result<Download, Failure>> {
  const { baseUrl, signal, message = target.href } = context;
  const sent = message.length > LONG_MESSAGE_CHARS ? target.href : message;
  const { url } = requestFor(DEFAULT_HANDLER, sent, {}, baseUrl);
  const proxied = await download(url, { signal }, { host: target.host });
  if (!proxied.ok)
    return proxied.error
      ? fail(proxied.error)
      : openDirectly(target, context, { proxy: "unreachable" });

  const reply = proxied.value;
  const outcome = reply.headers.get(PROXY_HEADERS.outcome) as ProxyOutcome | null;
  if (outcome === null) {
    reply.discard();
    return openDirectly(target, context, { proxy: "absent" });
  }
  if (outcome === "page") {
    const headers = new Headers({ "content-type": reply.headers.get(PROXY_HEADERS.type) ?? "" });
    return ok({ ...reply, headers, url: new URL(reply.headers.get(PROXY_HEADERS.url) ?? target) });
  }
  const words = await (await wholeBody(reply.body)).text();
  if (outcome === "off") return openDirectly(target, context, { proxy: "off", words });
  return fail({
    kind: outcome === "limit" ? "limit" : "handler",
    message: phrase("quoted", { text: words }),
    status: reply.status,
  });
}

async function openDirectly(
  target: URL,
  { baseUrl, signal, message, readElsewhere }: PageContext,
  whyNoProxy: { proxy: "unreachable" | "absent" | "off"; words?: string },
): Promise<Result<Download, Failure>> {
  const isPublic = !isPrivateHost(target.hostname) && !isSameHost(target, baseUrl);
  if (message === undefined && !isPublic)
    return fail({
      kind: "handler",
      message: phrase("page.private", { host: target.host }),
    });

  const direct = await download(target, { signal, credentials: "omit" });
  if (direct.ok) return direct;
  if (direct.error) return fail(direct.error);
  if (globalThis.navigator?.onLine === false) return fail(OFFLINE);
  const read = isPublic && !signal.aborted ? await readElsewhere?.(target) : undefined;
  if (read?.ok) return ok(asDownload(target, read.value));
  if (read) return fail({ kind: "handler", message: phrase("quoted", { text: read.error }) });
  return fail({
    kind: "handler",
    message: phrase("page.unreachable", { host: target.host, ...whyNoProxy }),
    fix: phrase(isPublic ? "page.use-service" : "page.attach-or-serve"),
  });
}

function asDownload(url: URL, markdown: string): Download {
  const headers = new Headers({ "content-type": "text/markdown; charset=utf-8" });
  const body = chunksOf(new Response(markdown).body, Infinity);
  return { url, status: 200, headers, body, discard: () => undefined };
}

function isSameHost(a: URL, b: URL): boolean {
  return a.hostname.replace(/\.$/, "") === b.hostname.replace(/\.$/, "");
}
