import { splitToolRef, type ToolModule, type ToolRef, toolRef } from "../../domain";
import { messageOf } from "../../lib";
import type { Store } from "../../store";
import { storeAutoRun } from "../auto-run";
import { describeFailure } from "../compiler/compiled";
import type { ToolInfo, ToolSource } from "../contract";
import type { Sandboxes } from "../sandbox/contract";
import { compileStored } from "./compile-module";
import { programOf, runTool } from "./run-tool";

/** The stored modules as tools. What the model is told, and what runs, both come from the source. */
export function createModuleTools(store: Store, sandboxes: Sandboxes): ToolSource {
  async function moduleOf(ref: ToolRef): Promise<ToolModule | undefined> {
    const module = await store.read.get("modules", splitToolRef(ref).owner);
    return module?.trashedAt === undefined ? module : undefined;
  }

  async function toolsOf(module: ToolModule): Promise<ToolInfo[]> {
    const compilation = await compileStored(module);
    if (!compilation.ok) return [];
    return compilation.value.tools.map((tool) => ({
      ...tool,
      ref: toolRef(module.id, tool.name),
      group: module.origin ? "Added tools" : "Your tools",
      isFromOutside: !!module.origin,
      autoRun: module.autoRun.includes(tool.name),
      prompt: compilation.value.prompt,
      usesFiles: compilation.value.asks.files,
      identity: module.source,
    }));
  }

  return {
    async list(owners) {
      const stored = await (owners
        ? store.read.getMany("modules", owners)
        : store.read.all("modules"));
      const modules = stored.filter(
        (module): module is ToolModule => !!module && module.trashedAt === undefined,
      );
      return (await Promise.all(modules.map(toolsOf))).flat();
    },
    async run(ref, args, context) {
      try {
        const module = await moduleOf(ref);
        if (!module) return { ok: false, text: "This tool has been deleted." };
        const compilation = await compileStored(module);
        if (!compilation.ok)
          return {
            ok: false,
            text: `The tool does not compile. ${describeFailure(compilation.error)}`,
          };
        const call = { name: splitToolRef(ref).name, args };
        return await runTool(sandboxes, module, compilation.value, call, context);
      } catch (error) {
        return { ok: false, text: messageOf(error) };
      }
    },
    warm(ref) {
      const prepare = async (): Promise<void> => {
        const module = await moduleOf(ref);
        const compilation = module && (await compileStored(module));
        if (module && compilation?.ok) sandboxes.warm(programOf(module, compilation.value));
      };
      // Whatever fails here fails again in the call, which reports it.
      prepare().catch(() => undefined);
    },
    async setAutoRun(ref, on) {
      const { owner, name } = splitToolRef(ref);
      if (name !== undefined) await storeAutoRun(store, "modules", owner, name, on);
    },
  };
}
