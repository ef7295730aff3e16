import { useMemo } from "react";
import { BUILTIN_OWNER, splitToolRef, type ToolModule } from "../../../domain";
import type { Compilation, Problem } from "../../../tools/compiler";
import { findClashes } from "../../../tools/modules";
import { useLive, useLoaded, useServices } from "../../kit/services";

/** The compiler's problems, and those that come from the names of other tools. */
export function useProblems(
  compilation: Compilation | undefined,
  module: ToolModule | undefined,
  id: string,
): Problem[] {
  const services = useServices();
  const { store } = services;
  const modules = useLive(() => store.read.all("modules"), [store]);
  const builtinNames = useLoaded(async () => {
    const tools = await (await services.toolbox()).list([BUILTIN_OWNER]);
    return tools
      .filter(({ ref }) => splitToolRef(ref).owner === BUILTIN_OWNER)
      .map(({ name }) => name);
  }, [services]);

  return useMemo(() => {
    if (!compilation?.ok) return compilation?.error.problems ?? [];
    const { warnings, entries, unread } = compilation.value;
    const warning = (line: number, message: string): Problem => ({
      line,
      message,
      severity: "warning",
    });
    const others = modules?.filter((other) => other.id !== id) ?? [];
    return [
      ...findClashes(compilation.value, module, others),
      ...warnings,
      ...entries
        .filter(({ tool }) => builtinNames?.includes(tool))
        .map(({ tool, line }) =>
          warning(line, `A built-in tool is also named ${tool}. @fn:${tool} will mean this one.`),
        ),
      ...unread.map(({ name, line }) =>
        warning(line, `${name} is computed. Saving runs the module in the sandbox to get it.`),
      ),
    ];
  }, [compilation, module, id, modules, builtinNames]);
}
