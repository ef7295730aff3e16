import type { LookupAddress } from "node:dns";
import { lookup } from "node:dns/promises";
import { once } from "node:events";
import { get as getHttp, type IncomingMessage } from "node:http";
import { get as getHttps } from "node:https";
import { isIP, type LookupFunction } from "node:net";
import { pipeline, type Readable, type Transform } from "node:stream";
import { createBrotliDecompress, createInflateRaw, createUnzip } from "node:zlib";
import { LIMITS, type ProxyOutcome } from "../src/domain";
import {
  fail,
  formatBytes,
  messageOf,
  ok,
  type Result,
  type SilenceWatch,
  VIA,
  watchSilence,
} from "../src/lib";
import { type AddressRules, addressRefusal } from "./page-addresses";
import { createCookieJar } from "./page-cookies";

const MOST_REDIRECTS = 10;
/** What Chromium takes. Node's own limit is 16 kB, which some sites' policies alone exceed. */
const HEADER_BYTES = 256 * 1024;
/** A little over the app's own limit, since only the app can explain a silence within a body. */
const SILENCE_MS = LIMITS.handlerSilenceMs + 5000;

const REQUEST_HEADERS = {
  accept: "text/html, application/xhtml+xml, */*;q=0.8",
  "accept-encoding": "gzip, br",
  "user-agent": "Mozilla/5.0 (compatible; Whittle)",
  via: VIA,
};

const DECODERS = new Map<string | undefined, () => Transform>([
  ["gzip", createUnzip],
  ["x-gzip", createUnzip],

  ["br", createBrotliDecompress],
]);

export interface PageRules extends AddressRules {
  /** The default is the system's resolver. */
  resolve?: (hostname: string) => Promise<LookupAddress[]>;
  silenceMs?: number;
}

interface Page {
  /** Where the redirects ended. */
  url: URL;
  status: number;
  type: string;
  /** Throws if the page breaks off or falls silent. */
  body: AsyncIterable<Buffer>;
}

interface PageError {
  status: number;
  outcome: ProxyOutcome;
  message: string;
}

const TOO_LARGE: PageError = {
  status: 502,
  outcome: "limit",
  message: `The page is larger than the limit of ${formatBytes(LIMITS.handlerResponseBytes)}.`,
};

const refusal = (message: string): Result<never, PageError> =>
  fail({ status: 403, outcome: "refused", message });
const failure = (message: string, status = 502): Result<never, PageError> =>
  fail({ status, outcome: "failed", message });

/**
 * Opens a page, with none of the caller's headers. Each hop's name is resolved once, and the
 * connection goes to the addresses that were checked, so a second DNS answer cannot differ.
 * Abort `finished` once the page is no longer wanted, whether or not it was read.
 */
export async function fetchPage(
  first: URL,
  rules: PageRules,
  finished: AbortSignal,
): Promise<Result<Page, PageError>> {
  const { silenceMs = SILENCE_MS } = rules;
  const silence = watchSilence(silenceMs);
  const stop = new AbortController();
  for (const cause of [finished, silence.signal])
    cause.addEventListener("abort", () => {
      silence.end();
      stop.abort();
    });

  const cookies = createCookieJar();
  let url = first;
  try {
    for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
      const addresses = await checkedAddresses(url, rules);
      if (!addresses.ok) return addresses;
      const response = await open(url, addresses.value, cookies.headerFor(url), stop.signal);
      silence.heard();
      const { statusCode: status = 502, headers } = response;
      if (status < 300 || status >= 400) {
        if (Number(headers["content-length"]) > LIMITS.handlerResponseBytes) return fail(TOO_LARGE);
        const type = headers["content-type"] ?? "";
        return ok({ url, status, type, body: readBody(response, silence) });
      }
      response.destroy();
      cookies.take(url, headers["set-cookie"]);
      // Node reads header bytes as Latin-1, but servers write addresses in UTF-8.
      const location = Buffer.from(headers.location ?? "", "latin1").toString();
      if (!location || !URL.canParse(location, url.href))
        return failure(`${url.host} redirected to something that is not an address.`);
      url = new URL(location, url);
    }
    return failure(`${first.host} redirected more than ${MOST_REDIRECTS} times.`);
  } catch (error) {
    if (silence.signal.aborted)
      return failure(`${url.host} sent nothing for ${silenceMs / 1000} seconds.`, 504);
    const { code = messageOf(error) } = error as NodeJS.ErrnoException;
    if (code === "ENOTFOUND") return failure(`${url.hostname} was not found. Check the address.`);
    return failure(`The connection to ${url.host} failed (${code}).`);
  }
}

async function checkedAddresses(
  url: URL,
  { resolve = (name) => lookup(name, { all: true }), ...rules }: PageRules,
): Promise<Result<LookupAddress[], PageError>> {
  if (url.protocol !== "https:" && url.protocol !== "http:")
    return refusal(`The proxy fetches only https: and http: addresses, not ${url.protocol}`);
  const host = url.hostname.replace(/[[\]]/g, "");
  const addresses = isIP(host) ? [{ address: host, family: isIP(host) }] : await resolve(host);
  const found = addresses.map(({ address }) => address);
  const why = addressRefusal(url.hostname, found, rules);
  return why ? refusal(why) : ok(addresses);
}

async function open(
  url: URL,
  addresses: LookupAddress[],
  cookie: string,
  signal: AbortSignal,
): Promise<IncomingMessage> {
  const pinned: LookupFunction = (_name, { all }, found) =>
    process.nextTick(found, null, all ? addresses : addresses[0]?.address, addresses[0]?.family);
  const get = url.protocol === "https:" ? getHttps : getHttp;
  const request = get(url, {
    headers: { ...REQUEST_HEADERS, ...(cookie && { cookie }) },
    lookup: pinned,
    agent: false,
    maxHeaderSize: HEADER_BYTES,
    signal,
  });
  // After the headers, a failure is reported by the response's stream.
  request.on("error", () => undefined);
  const [response] = (await once(request, "response", { signal })) as [IncomingMessage];
  return response;
}

/**
 * The body, decompressed. It ends one byte past the limit: the app, which counts too, then refuses
 * it in words, where a cut connection would tell it nothing.
 */
async function* readBody(response: IncomingMessage, silence: SilenceWatch): AsyncGenerator<Buffer> {
  const encoding = response.headers["content-encoding"]?.toLowerCase();
  const decoder = encoding === "deflate" ? await inflaterFor(response) : DECODERS.get(encoding);
  const body: Readable = decoder ? pipeline(response, decoder(), () => undefined) : response;
  let left = LIMITS.handlerResponseBytes + 1;
  for await (const chunk of body as AsyncIterable<Buffer>) {
    silence.heard();
    yield chunk.subarray(0, left);
    left -= chunk.length;
    if (left <= 0) return;
  }
  // A body that is delimited by the connection's end also ends quietly when that is cut.
  silence.signal.throwIfAborted();
}

/** Servers send “deflate” both with zlib's wrapper, whose first byte names method 8, and bare. */
async function inflaterFor(response: IncomingMessage): Promise<() => Transform> {
  await once(response, "readable");
  const start = response.read() as Buffer | null;
  if (start) response.unshift(start);
  return ((start?.[0] ?? 8) & 0x0f) === 8 ? createUnzip : createInflateRaw;
}
