import { randomUUID } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { createMcpHandler } from "@modelcontextprotocol/server";
import { LIMITS } from "../../src/domain";
import { chunksOf, formatBytes, isObject, parseJson } from "../../src/lib";
import { errorReply } from "../local/shared-program";
import { jsonReply, readBody, type Reply } from "../reply";
import { clientNameIn, createAgentServer } from "./agent-server";
import { type Ask, NO_TAB, type Tabs } from "./tabs";

const WRONG_TOKEN =
  "No open Whittle tab has this token. Copy the configuration again from Settings → Other agents.";
const SESSION_HEADER = "mcp-session-id";

/** A session's id is all its state: it keeps clients' requests apart, and holds the client's name. */
export function sessionFor(client: string): Record<string, string> {
  return { [SESSION_HEADER]: `${randomUUID()}.${Buffer.from(client).toString("base64url")}` };
}

/** Streamable HTTP for other agents, in both generations of the protocol. */
export function createAgentEndpoint(
  tabs: Tabs,
): (request: IncomingMessage, gone: AbortSignal) => Promise<Reply> {
  /** By session and id. The older generation cancels with a request of its own. */
  const underWay = new Map<string, AbortController>();

  return async (request, gone) => {
    const { method, headers } = request;
    const refuse = (status: number, words: string): Reply =>
      jsonReply(status, errorReply(null, words));
    const token = /^Bearer +(\S+)/i.exec(headers.authorization ?? "")?.[1];
    const askTab = token ? tabs.reach(token) : undefined;
    if (!askTab) return token && tabs.isEmpty() ? refuse(503, NO_TAB) : refuse(401, WRONG_TOKEN);
    const body = await readBody(request, LIMITS.messageBytes);
    if (!body) return refuse(413, `A request can be at most ${formatBytes(LIMITS.messageBytes)}.`);

    const parsed = parseJson(String(body));
    const message = isObject(parsed) ? parsed : {};
    const params = isObject(message.params) ? message.params : {};
    const session = String(headers[SESSION_HEADER] ?? "");
    const keyOf = (id: unknown): string => `${token} ${session} ${JSON.stringify(id)}`;
    if (message.method === "notifications/cancelled")
      underWay.get(keyOf(params.requestId))?.abort();

    const ask: Ask = (asked, signal) => {
      const cancelled = new AbortController();
      underWay.set(keyOf(message.id), cancelled);
      const client =
        asked.client || Buffer.from(session.split(".")[1] ?? "", "base64url").toString();
      return askTab(
        { ...asked, client },
        AbortSignal.any([signal, gone, cancelled.signal]),
      ).finally(() => underWay.delete(keyOf(message.id)));
    };
    const handler = createMcpHandler(() => createAgentServer(ask, { listChanged: false }), {
      // A stream has a heartbeat, which a long wait for approval needs.
      responseMode: "sse",
    });
    const response = await handler.fetch(
      new Request("http://localhost/mcp", {
        method,
        headers: Object.entries(headers).map(([name, value]): [string, string] => [
          name,
          String(value),
        ]),
        body: method === "POST" ? body : undefined,
        signal: gone,
      }),
    );
    const opened = message.method === "initialize" && sessionFor(clientNameIn(params.clientInfo));
    return {
      status: response.status,
      headers: { ...Object.fromEntries(response.headers), ...opened },
      body: chunksOf(response.body),
    };
  };
}
