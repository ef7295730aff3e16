import { LIMITS } from "../../domain";
import {
  type Bytes,
  explainUnreachable,
  fetchService,
  formatBytes,
  forwardAdvice,
  parseXml,
  readAtMost,
  textBelow,
  type Unreachable,
  whyUnreachable,
  type XmlElement,
} from "../../lib";
import { SyncError } from "../failure";
import type { Remote } from "./remote";

const SILENCE_MS = 60_000;
/** A browser reports no progress of an upload, so one is given the time that this rate needs. */
const SLOWEST_UPLOAD_BYTES_PER_MS = 16;
const MOST_RESPONSE_BYTES = 3 * LIMITS.attachmentBytes;

export interface Reply {
  status: number;
  headers: Headers;
  body: Bytes;
}

export interface Call {
  method: string;
  url: URL;
  headers: HeadersInit;
  body?: Bytes;
  /** Unlike an object, a listing gives a browser no reason to keep it. */
  isListing?: boolean;
}

/** Makes a request and reads all of its reply, whatever the status. */
export async function send(call: Call, stop: AbortSignal): Promise<Reply> {
  const { url, isListing, ...init } = call;
  const silence = new AbortController();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const allow = (ms: number): void => {
    clearTimeout(timer);
    timer = setTimeout(() => silence.abort(), ms);
  };
  allow(SILENCE_MS + (init.body?.length ?? 0) / SLOWEST_UPLOAD_BYTES_PER_MS);
  let answered = false;
  try {
    const signal = AbortSignal.any([stop, silence.signal]);
    // Without credentials a 401 comes back to the app, and opens no login box of the browser's.
    const options = { credentials: "omit", redirect: "manual" } as const;
    // Chromium repeats the preflight of each request that bypasses the cache, so only those do that it could answer.
    const cache = isListing || !["GET", "HEAD"].includes(init.method) ? "default" : "no-store";
    const response = await fetchService(url, { ...init, ...options, cache, signal });
    if (isListing && mayBeCached(response.headers)) {
      await response.body?.cancel();
      return await send({ ...call, isListing: false }, stop);
    }
    answered = true;
    const body = await readAtMost(response.body, MOST_RESPONSE_BYTES, () => allow(SILENCE_MS));
    if (!body)
      throw new SyncError(
        "server",
        `The storage sent more than ${formatBytes(MOST_RESPONSE_BYTES)} at once, which sync never stores.`,
      );
    return { status: response.status, headers: response.headers, body };
  } catch (error) {
    if (stop.aborted || error instanceof SyncError) throw error;
    if (silence.signal.aborted || answered)
      throw new SyncError(
        "unreachable",
        `${url.host} stopped answering. Check the connection.`,
        error,
      );
    throw unreachable(url, await whyUnreachable(url, { signal: stop }), error);
  } finally {
    clearTimeout(timer);
  }
}

/** Something in front of the storage may have added these. */
function mayBeCached(headers: Headers): boolean {
  const control = headers.get("cache-control") ?? "";
  if (/no-store|no-cache|max-age=0/.test(control)) return false;
  return control.includes("max-age") || headers.has("expires") || headers.has("last-modified");
}

export function succeeded({ status }: Reply): boolean {
  return status >= 200 && status < 300;
}

/** An error page need not be XML at all, and then has no descendants. */
export function replyXml({ body }: Reply): XmlElement {
  try {
    return parseXml(new TextDecoder().decode(body));
  } catch {
    return parseXml("");
  }
}

/** The error for a reply that a caller cannot use. `action` completes "refused to …". */
export function refusal(url: URL, action: string, reply: Reply): SyncError {
  const { status } = reply;
  const xml = replyXml(reply);
  const words = (textBelow(xml, "Message") ?? textBelow(xml, "message"))?.slice(0, 300);
  const said = `${url.host} refused to ${action} (${status}${words ? `: ${words}` : ""}).`;
  // A browser shows a redirect that it does not follow as status 0.
  if (status === 0 || (status >= 300 && status < 400))
    return new SyncError(
      "address",
      `${url.host} redirects elsewhere. Enter the address that it leads to.`,
    );
  if (status === 401 || status === 403)
    return new SyncError(
      "denied",
      `${said} Check the credentials, and that they may read, list, write and delete there.`,
    );
  if (status === 413)
    return new SyncError("server", `${said} Raise its limit on the size of uploads.`);
  if (status === 507)
    return new SyncError("server", `${said} The storage is full: free some space.`);
  if (status >= 500 || status === 429 || status === 423)
    return new SyncError("server", `${said} It may be busy or down for a while.`);
  return new SyncError("address", `${said} Check the address and the kind of storage.`);
}

/** The calls on single objects, whose replies mean the same for every kind of storage. */
export function objectCalls(
  root: URL,
  call: (method: string, path: string, body?: Bytes) => Promise<Reply>,
): Pick<Remote, "get" | "size" | "put" | "delete"> {
  async function ifThere(action: string, method: string, path: string): Promise<Reply | undefined> {
    const reply = await call(method, path);
    if (reply.status === 404) return undefined;
    if (!succeeded(reply)) throw refusal(root, action, reply);
    return reply;
  }
  return {
    get: async (path) => (await ifThere("read", "GET", path))?.body,
    async size(path) {
      const reply = await ifThere("read", "HEAD", path);
      return reply && Number(reply.headers.get("content-length"));
    },
    async put(path, bytes) {
      const reply = await call("PUT", path, bytes);
      if (!succeeded(reply)) throw refusal(root, "write", reply);
    },
    delete: async (path) => void (await ifThere("delete", "DELETE", path)),
  };
}

function unreachable(url: URL, reason: Unreachable, cause: unknown): SyncError {
  switch (reason) {
    case "offline":
      return new SyncError(
        "offline",
        "This device is offline. Changes are saved here, and sync when it is back.",
        cause,
      );
    case "cors":
      return new SyncError(
        "cors",
        `${url.host} answered, but does not allow requests from this site. It needs a CORS rule that covers its error replies too. ${forwardAdvice(url.origin)}`,
        cause,
      );
    case "mixed-content":
      return new SyncError(
        "address",
        `The browser does not let this secure page call ${url.origin}. Serve the storage over HTTPS.`,
        cause,
      );
    case "local-network":
      return new SyncError("unreachable", explainUnreachable(reason, url.host), cause);
    case "down":
      return new SyncError(
        "unreachable",
        `${url.host} could not be reached. Check the address, and that the server is running.`,
        cause,
      );
  }
}
