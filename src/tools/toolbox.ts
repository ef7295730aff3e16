import { BUILTIN_OWNER, type Config, splitToolRef, type ToolRef } from "../domain";
import type { Store } from "../store";
import { checkArguments } from "./arguments/check-arguments";
import type { BuiltinHost } from "./builtins/builtin";
import { createBuiltins } from "./builtins/builtins";
import type { DocumentWriter, Toolbox, ToolSource, WebAccess } from "./contract";
import { createMcpTools } from "./mcp/mcp-tools";
import { MCP_PREFIX } from "./mcp/endpoint";
import { createMcpServers } from "./mcp/requests";
import { createModuleTools } from "./modules/module-tools";
import type { Sandboxes } from "./sandbox/contract";

interface ToolboxOptions {
  store: Store;
  baseUrl: URL;
  config: Config;
  sandboxes: Sandboxes;
  documents: () => Promise<DocumentWriter>;
  web: () => Promise<WebAccess>;
  readAttachment: BuiltinHost["readAttachment"];
  retrieval: BuiltinHost["retrieval"];
}

export function createToolbox(options: ToolboxOptions): Toolbox {
  const modules = createModuleTools(options.store, options.sandboxes);
  const builtins = createBuiltins(options);
  const servers = createMcpServers(options.store);
  const serverTools = createMcpTools(options.store, servers);

  function sourceOf(ref: ToolRef): ToolSource {
    const { owner } = splitToolRef(ref);
    if (owner === BUILTIN_OWNER) return builtins;
    return owner.startsWith(MCP_PREFIX) ? serverTools : modules;
  }

  // The sources start together, so that a live query tracks the reads of all of them.
  const list: Toolbox["list"] = async (owners) =>
    (await Promise.all([modules, builtins, serverTools].map((source) => source.list(owners))))
      .flat()
      .sort((a, b) => Number(!!a.isFromOutside) - Number(!!b.isFromOutside));

  return {
    servers,
    list,
    async resolve(refs) {
      if (refs.length === 0) return [];
      const tools = await list([...new Set(refs.map((ref) => splitToolRef(ref).owner))]);
      const meant = refs.flatMap((ref) =>
        tools.filter((tool) => tool.ref === ref || splitToolRef(tool.ref).owner === ref),
      );
      return [...new Set(meant)];
    },
    checkArguments,
    run: (ref, args, context) => sourceOf(ref).run(ref, args, context),
    runsAlone: async (ref, args, situation) =>
      (await sourceOf(ref).runsAlone?.(ref, args, situation)) ?? situation.isAllowed,
    warm: (ref) => sourceOf(ref).warm(ref),
    setAutoRun: (ref, on) => sourceOf(ref).setAutoRun(ref, on),
  };
}
