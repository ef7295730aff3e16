import type { ToolModule } from "../../domain";
import type { JsonObject } from "../../lib";
import type { Binding, CompiledModule } from "../compiler/compiled";
import type { RunContext, RunResult } from "../contract";
import { rightsOf } from "../permissions";
import type { Program, Sandboxes } from "../sandbox/contract";

/** A module's identity and grants. One that is not saved yet has an id of its own and no grants. */
type Owner = Pick<ToolModule, "id" | "grants">;

export function programOf(
  { id, grants }: Owner,
  { code, asks, timeoutMs }: CompiledModule,
): Program {
  return { id, code, timeoutMs, granted: rightsOf(asks, grants) };
}

/** Puts named arguments in the order of the function's parameters. */
export function bindArguments(bindings: readonly Binding[], args: JsonObject): unknown[] {
  return bindings.flatMap((binding): unknown[] => {
    if (binding.kind === "object")
      return [
        Object.fromEntries(
          Object.entries(args).filter(([name]) => binding.names?.includes(name) ?? true),
        ),
      ];
    const value = Object.hasOwn(args, binding.name) ? args[binding.name] : undefined;
    return binding.kind === "rest" ? [value ?? []].flat() : [value];
  });
}

export async function runTool(
  sandboxes: Sandboxes,
  owner: Owner,
  compiled: CompiledModule,
  call: { name: string | undefined; args: JsonObject },
  context: RunContext,
): Promise<RunResult> {
  const entry = compiled.entries.find(({ tool }) => tool === call.name);
  if (!entry) return { ok: false, text: `The module no longer has a tool named ${call.name}.` };
  const args = bindArguments(entry.bindings, call.args);
  const program = programOf(owner, compiled);
  return entry.parsedBy
    ? sandboxes.run(program, entry.parsedBy, [call.args, args], context)
    : sandboxes.run(program, entry.exportName, args, context);
}
