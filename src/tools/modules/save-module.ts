import type { Phrase, ToolModule } from "../../domain";
import { fail, newId, ok, type Result } from "../../lib";
import { addVersion, type Store } from "../../store";
import type { CompiledModule, CompileFailure, Problem } from "../compiler/compiled";
import { isNothing, without } from "../permissions";
import type { Sandboxes } from "../sandbox/contract";
import { compileAndEvaluate, compileStored } from "./compile-module";

const KEPT_VERSIONS = 100;

export interface SaveOptions {
  source: string;
  /** The module to replace, or the id to give a new one. */
  id?: string;
  /**
   * Set when this source comes from outside: its URL, or the kind of import. The module then loses
   * its grants and auto-run flags, and may share a tool's name with the user's own.
   */
  origin?: string;
  /** Lets computed metadata be run for. Without it, such a module is stored with no tools yet. */
  sandboxes?: Sandboxes;
  /** Why the replaced source was kept, for the list of versions. */
  note?: Phrase;
}

/** Compiles and stores a module, keeping the source that it replaces. A failure changes nothing. */
export async function saveModule(
  store: Store,
  options: SaveOptions,
): Promise<Result<ToolModule, CompileFailure>> {
  const { source, id = newId(), origin, note } = options;
  const { compilation, computed } = await compileAndEvaluate(source, options.sandboxes);
  if (!compilation.ok) return compilation;
  const { tools, asks, about } = compilation.value;

  const before = await store.read.get("modules", id);
  const earlier = before?.grants && (await compileStored(before));
  const noLongerAsked = earlier?.ok ? without(earlier.value.asks, asks) : undefined;

  return store.write(async (tx) => {
    const current = await tx.get("modules", id);
    if (origin === undefined) {
      const problems = findClashes(compilation.value, current, await tx.all("modules"));
      if (problems.length > 0) return fail({ problems, tools });
    }
    const changed = current?.source !== source;
    if (current && changed)
      await addVersion(tx, { ownerId: id, text: current.source, note }, KEPT_VERSIONS);
    const trusted = origin === undefined || !changed ? current : undefined;
    const grants = trusted?.grants && without(trusted.grants, noLongerAsked);
    const record = {
      ...current,
      id,
      source,
      tools,
      about,
      computed,
      origin: origin ?? current?.origin,
      grants: grants && !isNothing(grants) ? grants : undefined,
      autoRun: trusted?.autoRun.filter((name) => tools.some((tool) => tool.name === name)) ?? [],
      trashedAt: undefined,
    };
    return ok((await tx.update("modules", id, record)) ?? (await tx.put("modules", record)));
  });
}

/**
 * An error for each name that this save would take from another of the user's own modules. A clash
 * that is already there, as sync can bring, does not keep either module from being edited.
 */
export function findClashes(
  { entries }: CompiledModule,
  current: ToolModule | undefined,
  modules: readonly ToolModule[],
): Problem[] {
  const taken = new Set(
    modules
      .filter(
        ({ id, origin, trashedAt }) => id !== current?.id && !origin && trashedAt === undefined,
      )
      .flatMap(({ tools }) => tools.map(({ name }) => name)),
  );
  if (current?.trashedAt === undefined)
    for (const { name } of current?.tools ?? []) taken.delete(name);
  return entries
    .filter(({ tool }) => taken.has(tool))
    .map(({ tool, line }) => ({
      line,
      severity: "error",
      message: `Another of your modules already has a tool named ${tool}. Rename one of them.`,
    }));
}
