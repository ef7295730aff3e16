import { splitToolRef, type ToolRef, toolRef, type ToolResult } from "../../domain";
import { type JsonObject, messageOf, type Result, sameValue } from "../../lib";
import type { Store } from "../../store";
import { storeAutoRun } from "../auto-run";
import type { ToolSource } from "../contract";
import type { Connection, Endpoint, McpFailure } from "./connection";
import { toolResultOf } from "./result";
import { endpointOf, formOf, MCP_PREFIX, scrubHeaders } from "./servers";

interface Session {
  endpoint: Endpoint;
  opening: Promise<Result<Connection, McpFailure>>;
}

/** The tools of the MCP servers that are switched on, as they were last listed. No server is called before a tool is. */
export function createMcpTools(store: Store): ToolSource {
  const sessions = new Map<string, Session>();
  const serverIdOf = (ref: ToolRef): string => splitToolRef(ref).owner.slice(MCP_PREFIX.length);

  function end(id: string, session: Session): void {
    if (sessions.get(id) !== session) return;
    sessions.delete(id);
    void session.opening.then(
      (opened) => (opened.ok ? opened.value.close() : undefined),
      () => undefined,
    );
  }

  function sessionFor(id: string, endpoint: Endpoint): Session {
    const known = sessions.get(id);
    if (known && sameValue(known.endpoint, endpoint)) return known;
    if (known) end(id, known);
    const session = {
      endpoint,
      opening: import("./connection").then(({ connect }) => connect(endpoint)),
    };
    sessions.set(id, session);
    session.opening.then(
      (opened) => opened.ok || end(id, session),
      () => end(id, session),
    );
    return session;
  }

  async function call(ref: ToolRef, args: JsonObject, signal: AbortSignal): Promise<ToolResult> {
    const server = await store.read.get("mcpServers", serverIdOf(ref));
    const tool = server?.tools.find(({ name }) => name === splitToolRef(ref).name);
    if (!server?.enabled || !tool)
      return { ok: false, text: "This tool's MCP server is switched off, or no longer has it." };
    const endpoint = await endpointOf(store, server.id, formOf(server));
    if (!endpoint.ok) return { ok: false, text: endpoint.error };
    const scrub = scrubHeaders(endpoint.value);

    for (let retried = false; ; retried = true) {
      const session = sessionFor(server.id, endpoint.value);
      const opened = await session.opening;
      signal.throwIfAborted();
      const reply = opened.ok ? await opened.value.callTool(tool, args, signal) : opened;
      if (reply.ok) return toolResultOf(reply.value, scrub);
      if (reply.error.expired) end(server.id, session);
      if (retried || !reply.error.expired) return { ok: false, text: scrub(reply.error.message) };
    }
  }

  return {
    async list() {
      const servers = (await store.read.all("mcpServers")).filter(({ enabled }) => enabled);
      return servers.flatMap(({ id, name, url, tools, autoRun }) =>
        tools.map((tool) => ({
          name: tool.name,
          description: tool.description,
          parameters: tool.parameters,
          ref: toolRef(MCP_PREFIX + id, tool.name),
          group: name,
          autoRun: autoRun.includes(tool.name),
          identity: url,
        })),
      );
    },
    run: (ref, args, { signal }) =>
      new Promise((resolve) => {
        const started = performance.now();
        const finish = (result: ToolResult): void => {
          signal.removeEventListener("abort", stop);
          resolve({ ...result, durationMs: performance.now() - started });
        };
        const stop = (): void => finish({ ok: false, text: "The call was stopped." });
        if (signal.aborted) return stop();
        signal.addEventListener("abort", stop);
        call(ref, args, signal).then(finish, (error: unknown) =>
          finish({ ok: false, text: messageOf(error) }),
        );
      }),
    warm() {
      // A failed load is tried again, and reported, by the call.
      import("./connection").catch(() => undefined);
    },
    async setAutoRun(ref, on) {
      const { name } = splitToolRef(ref);
      if (name !== undefined) await storeAutoRun(store, "mcpServers", serverIdOf(ref), name, on);
    },
  };
}
