import type { ToolResult, ToolSpec } from "../../domain";
import type { JsonObject } from "../../lib";
import type { Store } from "../../store";
import type { PageReader, RunContext } from "../contract";
import type { Sandboxes } from "../sandbox/contract";
import type { Consoles } from "./consoles";

/** What the app lends to the built-in tools. */
export interface BuiltinHost {
  store: Store;
  baseUrl: URL;
  sandboxes: Sandboxes;
  consoles: Consoles;
  readPage: PageReader;
}

/** A tool that comes with the app. Its name is public, and its arguments are checked before it runs. */
export interface Builtin extends ToolSpec {
  /** Whether it runs without asking until the user says otherwise. Only for one that can reach nothing. */
  automatic: boolean;
  /** Whether a call needs a sandbox, which is then made ready while the model writes. */
  sandboxed: boolean;
  /** What it throws becomes a result that the model can read. */
  run(args: JsonObject, context: RunContext, host: BuiltinHost): Promise<ToolResult> | ToolResult;
}

/** The schema of these parameters, all required. */
export function takes(properties: Record<string, JsonObject>): JsonObject {
  return { type: "object", properties, required: Object.keys(properties) };
}

export function textParameter(description: string): JsonObject {
  return { type: "string", description };
}
