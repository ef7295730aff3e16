import type { ToolModule } from "../../domain";
import { fail, isObject, type JsonObject, parseJson, sameValue } from "../../lib";
import { compileInBackground } from "../compiler/compile-in-background";
import { type Compilation, failureAt } from "../compiler/compiled";
import { NO_PERMISSIONS } from "../permissions";
import type { Sandboxes } from "../sandbox/contract";

const EVALUATION_MS = 3000;
const PROBE = "__whittleComputedExports";

/** The latest compilation of each module, by id. */
const cache = new Map<string, { input: unknown; compilation: Promise<Compilation> }>();

/** Compiles a stored module. None of it runs: what it computes is taken from its record. */
export function compileStored(module: ToolModule): Promise<Compilation> {
  const { id, source } = module;
  const computed = isObject(module.computed) ? module.computed : module.tools[0];
  const input = [source, computed];
  const known = cache.get(id);
  if (known && sameValue(known.input, input)) return known.compilation;
  const compilation = compileInBackground(source, computed);
  cache.set(id, { input, compilation });
  compilation.catch(() => cache.delete(id));
  return compilation;
}

/** Compiles a source and, if its name, words or schema are computed, runs it with no rights to get them. */
export async function compileAndEvaluate(
  source: string,
  sandboxes: Sandboxes | undefined,
): Promise<{ compilation: Compilation; computed?: JsonObject }> {
  const compilation = await compileInBackground(source);
  if (!compilation.ok || !sandboxes) return { compilation };
  const { code, unread } = compilation.value;
  if (!unread[0]) return { compilation };

  const values = unread.map(({ name, local }) => `"${name}": ${local} ?? null`).join(", ");
  const isForZod = unread.some(({ local }) => local.includes("("));
  const result = await sandboxes.run(
    {
      id: "evaluation",
      code: `${isForZod ? withoutRemoteImports(code) : code}\n;export const ${PROBE} = () => JSON.stringify({ ${values} });`,
      granted: NO_PERMISSIONS,
      timeoutMs: EVALUATION_MS,
    },
    PROBE,
    [],
    { signal: new AbortController().signal },
  );
  const computed = result.ok ? parseJson(result.text) : undefined;
  if (isObject(computed))
    return { compilation: await compileInBackground(source, computed), computed };
  const names = unread.map(({ name }) => name).join(" and ");
  const why = result.ok ? "The result is too large." : result.text;
  const message = `The module was run without permissions to compute ${names}, and failed. Plain values need no run. ${why}`;
  return {
    compilation: fail(
      failureAt(Math.min(result.line ?? unread[0].line, code.split("\n").length), message),
    ),
  };
}

const REMOTE_IMPORT = /^import\s([^"';]+?)\sfrom\s*["']https?:[^"']*["']/gm;

/** A zod schema needs no library from the network, which the run lacks. Its names are left undefined, and the lines stay. */
function withoutRemoteImports(code: string): string {
  return code.replace(REMOTE_IMPORT, (statement, clause: string) => {
    const names = clause.match(/[\w$]+(?=\s*(?:[,}]|$))/g) ?? [];
    return names.map((name) => `let ${name};`).join("") + statement.replace(/[^\n]/g, "");
  });
}
