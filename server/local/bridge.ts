import { randomUUID } from "node:crypto";
import type { IncomingHttpHeaders } from "node:http";
import { isObject, type JsonObject, parseJson } from "../../src/lib";
import { jsonReply, openStream, type Reply, textReply } from "../reply";
import type { Program } from "./servers-file";
import { errorReply, type SharedProgram, shareProgram } from "./shared-program";

interface Bridge {
  /** Answers a POST of Streamable HTTP. */
  answer(headers: IncomingHttpHeaders, body: string, gone: AbortSignal): Promise<Reply>;
  close(): Promise<unknown>;
}

const SESSION_HEADER = "mcp-session-id";
const META = "io.modelcontextprotocol/";
/** The last version of the protocol that opens with `initialize`. */
const SESSION_VERSION = "2025-11-25";
const METHOD_NOT_FOUND = -32601;

/**
 * Serves a stdio program over Streamable HTTP. The first request starts it, and so does the first
 * after a crash. It is spoken to with `initialize`, and in the later protocol only if it refuses that.
 */
export function createBridge(program: Program): Bridge {
  /** Sessions from before a restart of this server are unknown, so that their tabs open new ones. */
  const sessionPrefix = randomUUID();
  /** By session and id. */
  const withdrawals = new Map<string, () => void>();
  let running: SharedProgram | undefined;
  let initialize: JsonObject = {};
  let isClosed = false;

  function started(): SharedProgram {
    if (running) return running;
    const fresh = (running = shareProgram(program, initialize));
    void fresh.ended.then(() => (running = undefined));
    return fresh;
  }

  async function relay(message: JsonObject, key: string, gone: AbortSignal): Promise<Reply> {
    const shared = started();
    await shared.greeting;
    gone.throwIfAborted();
    const stream = openStream(": waiting\n\n", gone);
    const withdraw = shared.request(message, (sent) => {
      stream.write(`event: message\ndata: ${JSON.stringify(sent)}\n\n`);
      if (sent.method === undefined) stream.end();
    });
    withdrawals.set(key, stream.end);
    gone.addEventListener("abort", () => {
      withdrawals.delete(key);
      withdraw();
    });
    return { status: 200, headers: { "content-type": "text/event-stream" }, body: stream.body };
  }

  return {
    async answer(headers, body, gone) {
      const message = parseJson(body);
      if (!isObject(message)) return textReply(400, "The body must be one JSON-RPC message.");
      if (isClosed) return textReply(503, "Whittle is stopping.");
      const { id, method } = message;
      const params = isObject(message.params) ? message.params : {};
      const meta = isObject(params._meta) ? params._meta : {};
      const session = String(headers[SESSION_HEADER] ?? "");
      const keyOf = (requestId: unknown): string => `${session} ${JSON.stringify(requestId)}`;

      if (method === "initialize") {
        initialize = params;
        const opened = { [SESSION_HEADER]: `${sessionPrefix}.${randomUUID()}` };
        return jsonReply(200, { ...(await started().greeting), id }, opened);
      }
      if (meta[`${META}protocolVersion`] !== undefined) {
        const { [`${META}clientInfo`]: clientInfo, [`${META}clientCapabilities`]: capabilities } =
          meta;
        initialize = { protocolVersion: SESSION_VERSION, clientInfo, capabilities };
        if (method === "server/discover" && (await started().greeting).result)
          return jsonReply(200, errorReply(id, "Method not found", METHOD_NOT_FOUND));
      } else if (id !== undefined && method !== undefined && !session.startsWith(sessionPrefix))
        return textReply(404, "There is no such session.");

      if (id !== undefined && method !== undefined) return relay(message, keyOf(id), gone);
      if (method === "notifications/cancelled") withdrawals.get(keyOf(params.requestId))?.();
      else if (method !== "notifications/initialized") running?.send(message);
      return textReply(202, "");
    },
    async close() {
      isClosed = true;
      return running?.stop();
    },
  };
}
