import {
  extractWWWAuthenticateParams,
  isJSONRPCRequest,
  type JSONRPCMessage,
  StreamableHTTPClientTransport,
} from "@modelcontextprotocol/client";
import { EventSourceParserStream } from "eventsource-parser/stream";
import { LIMITS } from "../../../domain";
import { fetchService, isObject, parseJson } from "../../../lib";
import type { Challenge } from "../contract";
import type { Endpoint } from "../endpoint";
import type { Bearer } from "../sign-in/grant";

/** The code of the error that stands in for a result whose stream ended without it. */
export const STREAM_LOST = -39_000;
/** Ties an HTTP request to its `Watcher`. It is taken off before the request leaves. */
export const WATCHER_HEADER = "x-whittle-watcher";
/** A result may come twice in one reply, as text and as structured content. */
const MOST_REPLY_BYTES = 2 * LIMITS.toolResultBytes;

/** The request got no answer that the page may read. The client takes a TypeError for CORS. */
export class Unanswered extends TypeError {}

export class Unauthorized extends Error {
  challenge: Challenge;
  token: string | undefined;
  constructor(challenge: Challenge, token: string | undefined) {
    super("The server asked for a sign-in.");
    this.challenge = challenge;
    this.token = token;
  }
}

/** Hears of what comes in reply to one request. */
export interface Watcher {
  onOverflow(): void;
  /** The reply holds a question for the user. */
  onQuestion(): void;
}

type Send = (init: RequestInit) => Promise<Response>;

/** The SDK's transport, with tokens, a limit on replies, and an error for a reply that never comes. */
export class Transport extends StreamableHTTPClientTransport {
  #send: Send;

  constructor(endpoint: Endpoint, bearer: Bearer, watcherOf: (id: string) => Watcher | undefined) {
    const send: Send = (init) => request(endpoint, bearer, init);
    super(new URL(endpoint.url), {
      requestInit: { headers: endpoint.headers },
      async fetch(_, init) {
        const headers = new Headers(init?.headers);
        // The SDK would hold the stream of notifications for good. `listen` holds it for a while.
        if (init?.method === "GET" && !headers.has("last-event-id"))
          return new Response(null, { status: 405 });
        const watcher = watcherOf(headers.get(WATCHER_HEADER) ?? "");
        headers.delete(WATCHER_HEADER);
        return watched(await send({ ...init, headers }), watcher);
      },
    });
    this.#send = send;
  }

  override send(
    ...[message, options]: Parameters<StreamableHTTPClientTransport["send"]>
  ): Promise<void> {
    if (!isJSONRPCRequest(message)) return super.send(message, options);
    // Once the result has come, the client ignores this.
    const error = { code: STREAM_LOST, message: "The connection broke before the reply came." };
    const lost = (): void => this.onmessage?.({ jsonrpc: "2.0", id: message.id, error });
    return super.send(message, { onRequestStreamEnd: lost, ...options });
  }

  /** Opens a session's stream of notifications and questions. `ended` resolves when it has closed. */
  async listen(signal: AbortSignal): Promise<{ ended: Promise<void> }> {
    const headers = {
      accept: "text/event-stream",
      "mcp-session-id": this.sessionId ?? "",
      "mcp-protocol-version": this.protocolVersion ?? "",
    };
    const { ok, body } = watched(await this.#send({ headers, signal }));
    if (!ok || !body) throw new Error("The server has no stream of notifications.");
    const deliver = new WritableStream<{ data: string }>({
      write: ({ data }) => {
        const message = parseJson(data);
        if (isObject(message)) this.onmessage?.(message as JSONRPCMessage);
      },
    });
    const events = body
      .pipeThrough(new TextDecoderStream())
      .pipeThrough(new EventSourceParserStream());
    return { ended: events.pipeTo(deliver).catch(() => undefined) };
  }
}

async function request(endpoint: Endpoint, bearer: Bearer, init: RequestInit): Promise<Response> {
  const headers = new Headers(init.headers);
  for (const [name, value] of Object.entries(endpoint.headers))
    if (!headers.has(name)) headers.set(name, value);
  const token = headers.has("authorization") ? undefined : await bearer.get();
  if (token) headers.set("authorization", `Bearer ${token}`);
  const response = await fetchService(endpoint.url, {
    ...init,
    headers,
    cache: "no-store",
    credentials: "omit",
    redirect: "manual",
  }).catch((error: unknown) => {
    throw init.signal?.aborted ? error : new Unanswered("The request failed.", { cause: error });
  });

  const { resourceMetadataUrl, scope, error } = extractWWWAuthenticateParams(response);
  const isStepUp = response.status === 403 && error === "insufficient_scope";
  if (response.status !== 401 && !isStepUp) return response;
  await response.body?.cancel();
  throw new Unauthorized({ metadataUrl: resourceMetadataUrl?.href, scope, isStepUp }, token);
}

function watched(response: Response, watcher?: Watcher): Response {
  if (!response.body || response.status !== 200) return response;
  const decoder = new TextDecoder();
  let size = 0;
  const watch = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      size += chunk.length;
      if (size > MOST_REPLY_BYTES) {
        watcher?.onOverflow();
        return controller.terminate();
      }
      if (watcher && decoder.decode(chunk).includes("elicitation/create")) watcher.onQuestion();
      controller.enqueue(chunk);
    },
  });
  return new Response(response.body.pipeThrough(watch), response);
}
