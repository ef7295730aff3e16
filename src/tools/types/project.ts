import type TypeScript from "typescript";
import WHITTLE from "./whittle.d.ts?raw";

/** What build/engines/types.ts exports. */
export interface TypeLibrary {
  ts: typeof TypeScript;
  files: Record<string, string>;
}

/** One text of the editor, as TypeScript has it. Offsets differ, since the settings are given types. */
export interface OpenModule {
  service: TypeScript.LanguageService;
  path: string;
  toChecked(offset: number): number;
  fromChecked(offset: number): number;
}

const LIB = "/node_modules/typescript/lib/";
const WORKER_LIB = `${LIB}lib.webworker.d.ts`;
/** What a worker has elsewhere, and the sandbox lacks or refuses. */
const ABSENT = /^declare (?:var|function) (?:indexedDB|caches|importScripts|eval)\b.*$/gm;
const DECLARATIONS = {
  "/whittle.d.ts": WHITTLE,
  "/remote.d.ts": 'declare module "https://*";\ndeclare module "http://*";',
};
const SETTING_TYPES: Record<string, string> = {
  hooks: 'import("whittle").Hooks',
  actions: 'import("whittle").Action[]',
  permissions: 'import("whittle").Permissions',
};
const UNTYPED_SETTING = /^(export const )(hooks|actions|permissions)(?=\s*=\s*[[{])/gm;
/** `f<T>(x)` also reads as JavaScript, as two comparisons. */
const TYPE_ARGUMENTS = /\w<[\w[\]{}|,: ]+>\(/;

/** A project of one module. The function opens a text in it. */
export function createProject({ ts, files: given }: TypeLibrary): (source: string) => OpenModule {
  const files = new Map(Object.entries({ ...given, ...DECLARATIONS }));
  for (const path of [WORKER_LIB, `${LIB}lib.es5.d.ts`])
    files.set(path, files.get(path)?.replace(ABSENT, "") ?? "");
  const options: TypeScript.CompilerOptions = {
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    moduleDetection: ts.ModuleDetectionKind.Force,
    lib: ["lib.esnext.d.ts", "lib.webworker.d.ts"],
    types: [],
    allowJs: true,
    checkJs: true,
    skipLibCheck: true,
    noEmit: true,
    strict: true,

    useUnknownInCatchVariables: false,
  };
  let current = { path: "/module.ts", text: "", version: 0 };
  const read = (path: string): string | undefined =>
    path === current.path ? current.text : files.get(path);

  const service = ts.createLanguageService({
    getCompilationSettings: () => options,
    getScriptFileNames: () => [current.path, ...Object.keys(DECLARATIONS)],
    getProjectVersion: () => String(current.version),
    getScriptVersion: (path) => (path === current.path ? String(current.version) : "0"),
    getScriptSnapshot(path) {
      const text = read(path);
      return text === undefined ? undefined : ts.ScriptSnapshot.fromString(text);
    },
    getCurrentDirectory: () => "/",
    getDefaultLibFileName: () => WORKER_LIB,
    fileExists: (path) => read(path) !== undefined,
    readFile: read,
  });

  function openAs(path: string, source: string): OpenModule {
    const added: { at: number; length: number }[] = [];
    const text = source.replace(
      UNTYPED_SETTING,
      (whole, start: string, name: string, at: number) => {
        const type = SETTING_TYPES[name] ?? "";
        const typed = path.endsWith(".js")
          ? `${start}/** @type {${type}} */ ${name}`
          : `${whole}: ${type}`;
        const before = path.endsWith(".js") ? start : whole;
        added.push({ at: at + before.length, length: typed.length - whole.length });
        return typed;
      },
    );
    current = { path, text, version: current.version + 1 };
    return {
      service,
      path,
      toChecked: (offset) =>
        added.reduce((sum, { at, length }) => (at < offset ? sum + length : sum), offset),
      fromChecked: (offset) =>
        added.reduce(
          (left, { at, length }) => (at < left ? Math.max(at, left - length) : left),
          offset,
        ),
    };
  }

  /** Plain JavaScript is checked as such: by its JSDoc, and with objects that may grow. */
  function openEither(source: string): OpenModule {
    if (!TYPE_ARGUMENTS.test(source)) {
      const plain = openAs("/module.js", source);
      const faults = service.getSyntacticDiagnostics(plain.path);
      // These codes say that a piece of syntax is TypeScript's alone.
      if (!faults.some(({ code }) => code >= 8000 && code < 9000)) return plain;
    }
    return openAs("/module.ts", source);
  }

  let last: { source: string; module: OpenModule } | undefined;
  return (source) => {
    if (last?.source !== source) last = { source, module: openEither(source) };
    return last.module;
  };
}
