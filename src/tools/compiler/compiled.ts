import type { Subjects } from "whittle";
import { LIMITS, type Permissions, type ToolModule, type ToolSpec } from "../../domain";
import { formatBytes, type Result, utf8 } from "../../lib";

export interface Problem {
  /** From 1. */
  line: number;
  message: string;
  severity: "error" | "warning";
}

/** How one of a function's parameters is filled from a call's named arguments. */
export type Binding =
  | { kind: "value"; name: string }
  /** `...name`: the items of a list. */
  | { kind: "rest"; name: string }
  /** An object of the named arguments, or of all of them. */
  | { kind: "object"; names?: string[] };

/** The function behind a tool. */
export interface EntryPoint {
  tool: string;
  exportName: string;
  line: number;
  bindings: Binding[];
  /** The export that has zod parse the arguments, and then calls the function. It takes them by name, and bound. */
  parsedBy?: string;
}

/** An item of `export const actions`. */
export interface ModuleAction {
  label: string;
  on: keyof Subjects;
  index: number;
}

export interface CompiledModule {
  /** JavaScript, with the source's line numbers. */
  code: string;
  form: "typed" | "explicit";
  /** Empty while `unread` is not. */
  tools: ToolSpec[];
  entries: EntryPoint[];
  /** The names of its tools or, while `unread` is not empty, those that are written out. */
  names: string[];
  actions: ModuleAction[];
  about: ToolModule["about"];
  /** The declared permissions, the origins that the module imports from, and its hooks and actions. */
  asks: Permissions;
  prompt?: string;
  timeoutMs: number;
  /** Values that only running the module can give. `local` is the expression for each inside it. */
  unread: { name: string; local: string; line: number }[];
  warnings: Problem[];
}

export interface CompileFailure {
  /** At least one is an error. */
  problems: Problem[];
  /** As far as they could be read. */
  tools: ToolSpec[];
}

export type Compilation = Result<CompiledModule, CompileFailure>;

export function failureAt(line: number, message: string): CompileFailure {
  return { problems: [{ line, message, severity: "error" }], tools: [] };
}

/** The first error, with its line. */
export function describeFailure({ problems }: CompileFailure): string {
  const error = problems.find(({ severity }) => severity === "error");
  return error ? `Line ${error.line}: ${error.message}` : "The module does not compile.";
}

/** Set if the source is past the limit. */
export function sizeFailure(source: string): CompileFailure | undefined {
  const limit = LIMITS.toolSourceBytes;
  return source.length > limit || utf8(source).length > limit
    ? failureAt(
        1,
        `This module is over the limit of ${formatBytes(limit)}. Import large data or libraries from a URL.`,
      )
    : undefined;
}
