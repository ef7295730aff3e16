import {
  CLIENT_INFO_META_KEY,
  ProtocolError,
  ProtocolErrorCode,
  Server,
} from "@modelcontextprotocol/server";
import manifest from "../../package.json" with { type: "json" };
import { AGENT_METHODS } from "../../src/domain";
import { isObject, type JsonObject } from "../../src/lib";
import type { Ask } from "./tabs";

/** Clients give up on a silent call after a minute or so, and approval can take longer. */
const PROGRESS_MS = 10_000;

/** The name in a `clientInfo`, or nothing. */
export function clientNameIn(info: unknown): string {
  return isObject(info) && typeof info.name === "string" ? info.name.slice(0, 60) : "";
}

/** An MCP server that has no tools or prompts of its own, and puts each request to the tab. */
export function createAgentServer(ask: Ask, { listChanged }: { listChanged: boolean }): Server {
  const capabilities = { tools: { listChanged }, prompts: { listChanged } };
  const server = new Server(
    { name: "whittle", title: "Whittle", version: manifest.version },
    { capabilities },
  );
  for (const method of AGENT_METHODS)
    server.setRequestHandler(method, async (request, { mcpReq }) => {
      const { _meta, ...params } = (request.params ?? {}) as JsonObject;
      const envelope = (mcpReq.envelope ?? {}) as JsonObject;
      const client = clientNameIn(envelope[CLIENT_INFO_META_KEY] ?? server.getClientVersion());
      const progressToken = mcpReq._meta?.progressToken;
      let progress = 0;
      const timer = setInterval(() => {
        if (progressToken === undefined) return;
        const message = "Waiting for the Whittle tab, where the call may need approval";
        const params = { progressToken, progress: ++progress, message };
        mcpReq.notify({ method: "notifications/progress", params }).catch(() => undefined);
      }, PROGRESS_MS);
      const answer = await ask({ method, params, client }, mcpReq.signal).finally(() =>
        clearInterval(timer),
      );
      // The tab wrote it in the shape of this method's result.
      if (answer.ok) return answer.value as never;
      // As a result, the words reach the agent's model.
      if (method === "tools/call")
        return { isError: true, content: [{ type: "text", text: answer.error }] };
      throw new ProtocolError(ProtocolErrorCode.InternalError, answer.error);
    });
  return server;
}
