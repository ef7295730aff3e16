import { transform } from "sucrase";
import { fail, type JsonObject, ok } from "../../lib";
import { joined, NO_PERMISSIONS } from "../permissions";
import { type Compilation, type CompiledModule, failureAt, sizeFailure } from "./compiled";
import { createConstantReader } from "./constants";
import { readTools, writtenNames } from "./exported-tools";
import { readExtras } from "./extras/hooks-and-actions";
import { readZodSchemas } from "./extras/zod-schemas";
import { checkImports } from "./imports";
import { checkMissingPermissions } from "./missing-permissions";
import { readScope, settingNamed } from "./scope";
import { readPermissions, readTimeoutMs } from "./settings";
import { asSourceError, createReport, parseModule, type Report, SourceError } from "./syntax";

/**
 * Reads a module's tools and settings from its syntax tree, and strips its types. It runs none of
 * the module's code, never throws for any source, and works in a worker. On the main thread use
 * `compileInBackground`. `computed` gives the values of the exports that were `unread` before.
 */
export function compile(source: string, computed: JsonObject = {}): Compilation {
  const tooLarge = sizeFailure(source);
  if (tooLarge) return fail(tooLarge);
  const report = createReport();
  try {
    const module = report.attempt(() =>
      readModule(source.replace(/\r\n?/g, "\n"), computed, report),
    );
    const problems = report.problems.toSorted((a, b) => a.line - b.line);
    return module && problems.every(({ severity }) => severity === "warning")
      ? ok({ ...module, warnings: problems })
      : fail({ problems, tools: module?.tools ?? [] });
  } catch (error) {
    // Firefox calls a stack overflow an InternalError.
    if (!(error instanceof RangeError || (error as Error).name === "InternalError")) throw error;
    return fail(failureAt(1, "This module's code or types are nested too deeply to read."));
  }
}

function readModule(
  source: string,
  computed: JsonObject,
  report: Report,
): Omit<CompiledModule, "warnings"> {
  const fence = /^\s*```/.exec(source)?.[0];
  if (fence)
    throw new SourceError(
      fence.split("\n").length,
      "This is a Markdown code block. Remove the ``` lines around the code.",
    );
  const file = parseModule(source);
  const scope = readScope(file);
  const zod = readZodSchemas(file, scope, computed);
  const reading = { scope, constant: createConstantReader(scope), report, zod };
  const { hooks, actions, about } = readExtras(reading);
  const implied = {
    ...NO_PERMISSIONS,
    network: checkImports(file, reading),
    hooks,
    actions: actions.map(({ on }) => on),
  };
  const declared = report.attempt(() =>
    readPermissions(settingNamed("permissions", scope), reading),
  );
  if (declared) checkMissingPermissions(file, declared, reading);
  const found = readTools(reading, computed, about !== undefined);
  return {
    ...found,
    names: found.unread.length > 0 ? writtenNames(reading) : found.tools.map(({ name }) => name),
    actions,
    about,
    asks: joined(declared ?? NO_PERMISSIONS, implied),
    timeoutMs: report.attempt(() => readTimeoutMs(settingNamed("timeout", scope), reading)) ?? 0,
    code: (report.attempt(() => stripTypes(source)) ?? "") + (zod?.epilogue() ?? ""),
  };
}

function stripTypes(source: string): string {
  try {
    return transform(source, { transforms: ["typescript"], disableESTransforms: true }).code;
  } catch (error) {
    if (error instanceof RangeError) throw error;
    throw asSourceError(error instanceof SyntaxError ? error : new SyntaxError(String(error)));
  }
}
