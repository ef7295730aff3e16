import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from "node:http";
import { PassThrough, pipeline } from "node:stream";

export interface Reply {
  status: number;
  headers: OutgoingHttpHeaders;
  /** An iterable is sent as it comes. If it throws, the connection is cut. */
  body: Buffer | string | AsyncIterable<Uint8Array>;
}

const FILLER_MS = 15_000;

/** What every reply has unless it says otherwise. */
const DEFAULT_HEADERS = {
  "cache-control": "no-store",
  "x-content-type-options": "nosniff",
  "x-frame-options": "DENY",
  "referrer-policy": "no-referrer",
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-resource-policy": "same-origin",
};

/** With these, no browser shows what others wrote, or runs it as a script on the app's origin. */
export const INERT_HEADERS = {
  "content-type": "application/octet-stream",
  "content-disposition": "attachment",
  "content-security-policy": "sandbox; default-src 'none'",
};

/** A request's body, or undefined if it is over the limit. */
export async function readBody(
  request: IncomingMessage,
  limitBytes: number,
): Promise<Buffer<ArrayBuffer> | undefined> {
  if (Number(request.headers["content-length"]) > limitBytes) return undefined;
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > limitBytes) return undefined;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export function jsonReply(
  status: number,
  value: unknown,
  headers: OutgoingHttpHeaders = {},
): Reply {
  const type = "application/json; charset=utf-8";
  return textReply(status, JSON.stringify(value), { "content-type": type, ...headers });
}

export function textReply(status: number, body: string, headers: OutgoingHttpHeaders = {}): Reply {
  return { status, headers: { "content-type": "text/plain; charset=utf-8", ...headers }, body };
}

interface OpenStream {
  body: AsyncIterable<Uint8Array>;
  write: (text: string) => void;
  end: () => void;
}

/** A body that is written over time. `filler` goes out now and then, so that nothing on the way takes it for dead. */
export function openStream(filler: string, gone: AbortSignal): OpenStream {
  const body = new PassThrough();
  const write = (text: string): void => void (body.writable && body.write(text));
  const timer = setInterval(write, FILLER_MS, filler).unref();
  const end = (): void => {
    clearInterval(timer);
    body.end();
  };
  gone.addEventListener("abort", end);
  return { body, write, end };
}

export function send(response: ServerResponse, { status, headers, body }: Reply): void {
  if (typeof body === "string" || Buffer.isBuffer(body)) {
    const length = status === 304 ? {} : { "content-length": Buffer.byteLength(body) };
    response.writeHead(status, { ...DEFAULT_HEADERS, ...length, ...headers }).end(body);
  } else {
    // Else nginx, if it stands in front, would hold the stream back.
    const unbuffered = { "x-accel-buffering": "no" };
    response.writeHead(status, { ...DEFAULT_HEADERS, ...unbuffered, ...headers }).flushHeaders();
    pipeline(body, response, () => undefined);
  }
}
