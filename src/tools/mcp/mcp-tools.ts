import { type McpServer, splitToolRef, toolRef } from "../../domain";
import { messageOf } from "../../lib";
import type { Store } from "../../store";
import { storeAutoRun } from "../auto-run";
import type { RunResult, ToolSource } from "../contract";
import { isVisibleTo, withAppView } from "./apps/view";
import type { McpServers } from "./contract";
import { MCP_PREFIX, serverIdOf } from "./endpoint";
import { toolResultOf } from "./result";
import { toolIdentity } from "./servers";

/** The tools of the MCP servers that are switched on, as they were last listed. */
export function createMcpTools(store: Store, servers: McpServers): ToolSource {
  return {
    async list(owners) {
      const listed = (await store.read.all("mcpServers")).filter(
        ({ id, enabled }) => enabled && (owners?.includes(MCP_PREFIX + id) ?? true),
      );
      return listed.flatMap((server) =>
        server.tools.map((tool) => ({
          name: tool.name,
          description: tool.description,
          parameters: tool.parameters,
          title: tool.title,
          annotations: tool.annotations,
          meta: tool.meta,
          isUnavailable: !isVisibleTo("model", tool),
          ref: toolRef(MCP_PREFIX + server.id, tool.name),
          group: server.name,
          autoRun: server.autoRun.includes(tool.name),
          identity: toolIdentity(server.url, tool),
          prompt: promptOf(server),
        })),
      );
    },
    async run(ref, args, context) {
      const started = performance.now();
      const reply = await servers.callTool(ref, args, context);
      const result: RunResult = reply.ok
        ? await toolResultOf(reply.value, splitToolRef(ref).name ?? "", context).catch(
            (error: unknown) => ({
              ok: false,
              text: `The tool ran, but its result could not be kept: ${messageOf(error)}`,
            }),
          )
        : { ok: false, text: reply.error };
      const server = await store.read.get("mcpServers", serverIdOf(ref));
      const tool = server?.tools.find(({ name }) => name === splitToolRef(ref).name);
      const shown = reply.ok && tool ? withAppView(result, tool, args, reply.value) : result;
      return { ...shown, durationMs: performance.now() - started };
    },
    warm() {
      // A failed load is tried again, and reported, by the call.
      import("./connection/connection").catch(() => undefined);
    },
    async setAutoRun(ref, on) {
      const { name } = splitToolRef(ref);
      if (name !== undefined) await storeAutoRun(store, "mcpServers", serverIdOf(ref), name, on);
    },
  };
}

function promptOf({ name, instructions }: McpServer): string | undefined {
  return (
    instructions && `The MCP server ${JSON.stringify(name)} says of its own tools:\n${instructions}`
  );
}
