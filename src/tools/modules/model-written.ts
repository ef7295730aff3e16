import { BY_MODEL, moduleTitle, type ToolModule } from "../../domain";
import { fail, listed, ok, type Result } from "../../lib";
import type { Reader } from "../../store";
import { moduleIn } from "../authoring";
import { compileInBackground } from "../compiler/compile-in-background";
import type { CompiledModule, CompileFailure } from "../compiler/compiled";

/** What saving a model's module would do. */
export interface SavePlan {
  source: string;
  compiled: CompiledModule;
  /** The module of the user's, or of a model's, that has one of its tools' names or else its title. */
  replaces?: ToolModule;
}

export function listErrors({ problems }: CompileFailure): string {
  const errors = problems.filter(({ severity }) => severity === "error");
  return errors.map(({ line, message }) => `Line ${line}: ${message}`).join("\n");
}

/** Runs none of the source. A failure is written for the model. */
export async function planSave(read: Reader, given: string): Promise<Result<SavePlan>> {
  const stored = await read.all("modules");
  const source = (/^\s*(```|~~~)/.test(given) && moduleIn(given)) || given;
  const compilation = await compileInBackground(source);
  if (!compilation.ok) return fail(`It does not compile.\n${listErrors(compilation.error)}`);
  const compiled = compilation.value;
  const { names, about } = compiled;

  const same = stored.filter(
    (module) =>
      module.trashedAt === undefined &&
      (module.origin ?? BY_MODEL) === BY_MODEL &&
      (module.tools.some(({ name }) => names.includes(name)) ||
        (names.length === 0 && about !== undefined && module.about?.title === about.title)),
  );
  if (same.length <= 1) return ok({ source, compiled, replaces: same[0] });
  const titles = listed(same.map((module) => JSON.stringify(moduleTitle(module))));
  return fail(`It would replace several modules: ${titles}. Save one at a time, or rename it.`);
}
