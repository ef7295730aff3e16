// A request that is passed on, and its response, each travel as one line of JSON and then the body.
// The `whittle` command and the extension both answer with `answerPacked`.
import { type Bytes, utf8 } from "../encoding/bytes";
import { isObject, parseJson } from "../encoding/json";
import { messageOf } from "../result";
import { chunksOf } from "./body";

/** Marks the requests of a Whittle server, so that another, or the same one, can refuse them. */
export const VIA = "1.1 whittle";

type HeaderList = [string, string][];

interface RequestHead {
  url: string;
  method: string;
  headers: HeaderList;
  /** Whether to follow redirects that stay within the origin. No other is ever followed. */
  follows: boolean;
}

type ResponseHead = { status: number; headers: HeaderList; url: string } | { error: string };

const NEWLINE = 10;
const MOST_REDIRECTS = 10;
const WITHOUT_BODY = [204, 205, 304];
/** What a page may not set in a request of its own either. */
const RESERVED_HEADER =
  /^(host|cookie2?|origin|referer|connection|keep-alive|content-length|accept-encoding|transfer-encoding|te|trailer|upgrade|expect|via|(proxy|sec)-.*)$/i;

const line = (head: RequestHead | ResponseHead): Bytes => utf8(`${JSON.stringify(head)}\n`);

export async function packRequest(request: Request): Promise<Blob> {
  const { url, method, headers, redirect } = request;
  const head = line({ url, method, headers: [...headers], follows: redirect === "follow" });
  return new Blob([head, await request.arrayBuffer()]);
}

/** Undefined for bytes that are no request. */
export function unpackRequest(packed: Bytes): (RequestHead & { body: Bytes }) | undefined {
  const end = packed.indexOf(NEWLINE);
  const head = end < 0 ? undefined : parseJson(new TextDecoder().decode(packed.subarray(0, end)));
  if (!isObject(head)) return undefined;
  const { url, method, headers, follows } = head;
  if (typeof url !== "string" || !/^https?:/.test(url) || !URL.canParse(url)) return undefined;
  if (typeof method !== "string" || !Array.isArray(headers) || !headers.every(Array.isArray))
    return undefined;
  const body = packed.subarray(end + 1);
  return { url, method, headers: headers as HeaderList, follows: follows === true, body };
}

/** Makes the request if it is for one of `origins`, with no cookies. It throws only if the body breaks off. */
export async function* answerPacked(
  packed: Bytes,
  origins: readonly string[],
  signal: AbortSignal,
): AsyncGenerator<Bytes, void, void> {
  const request = unpackRequest(packed);
  if (!request) return yield line({ error: "That is not a request that can be passed on." });
  const { origin, host } = new URL(request.url);
  if (!origins.includes(origin))
    return yield line({ error: `Requests to ${origin} are not passed on.` });

  let response: Response;
  try {
    response = await fetchWithinOrigin(request, signal);
  } catch (error) {
    const cause = (error as Error).cause ?? error;
    const { code = messageOf(cause) } = cause as { code?: string };
    return yield line({ error: `The connection to ${host} failed (${code}).` });
  }
  // `fetch` has unpacked the body, so these two no longer describe it.
  const stale = response.headers.has("content-encoding")
    ? ["content-encoding", "content-length"]
    : [];
  const headers = [...response.headers].filter(
    ([name]) => name !== "set-cookie" && !stale.includes(name),
  );
  // A browser shows a redirect that it does not follow as status 0, which no response can be made with.
  yield line({ status: response.status || 307, headers, url: response.url });
  yield* chunksOf(response.body);
}

async function fetchWithinOrigin(
  first: RequestHead & { body: Bytes },
  signal: AbortSignal,
): Promise<Response> {
  const headers = first.headers.filter(([name]) => !RESERVED_HEADER.test(name));
  let { url, method } = first;
  for (let redirects = 0; ; redirects++) {
    const response = await fetch(url, {
      ...{ method, headers: [...headers, ["via", VIA]], signal },
      ...{ redirect: "manual", credentials: "omit", cache: "no-store" },
      body: method === "GET" || method === "HEAD" ? undefined : first.body,
    });
    const { status } = response;
    const location = status >= 301 && status <= 308 ? response.headers.get("location") : null;
    const next = location && URL.canParse(location, url) ? new URL(location, url) : undefined;
    if (!first.follows || next?.origin !== new URL(url).origin || redirects === MOST_REDIRECTS)
      return response;
    await response.body?.cancel();
    url = next.href;
    if (status === 303 ? method !== "HEAD" : status < 303 && method === "POST") method = "GET";
  }
}

/** The response in what `answerPacked` wrote. Like `fetch`, it rejects with a `TypeError` if there is none. */
export async function unpackResponse(packed: ReadableStream<Bytes>): Promise<Response> {
  const reader = packed.getReader();
  const decoder = new TextDecoder();
  let text = "";
  let rest: Bytes | undefined;
  while (!rest) {
    const { done, value } = await reader.read();
    if (done) throw new TypeError("The connection ended before a response came.");
    const end = value.indexOf(NEWLINE);
    text += decoder.decode(end < 0 ? value : value.subarray(0, end), { stream: true });
    if (end >= 0) rest = value.subarray(end + 1);
  }
  const head = JSON.parse(text) as ResponseHead;
  if ("error" in head) throw new TypeError(head.error);
  const body = new ReadableStream<Bytes>({
    start: (controller) => void (rest.length > 0 && controller.enqueue(rest)),
    async pull(controller) {
      const { done, value } = await reader.read();
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel: () => reader.cancel(),
  });
  const response = new Response(WITHOUT_BODY.includes(head.status) ? null : body, head);
  return Object.defineProperty(response, "url", { value: head.url });
}
