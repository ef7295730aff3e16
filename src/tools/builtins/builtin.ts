import type { Config, FilePart, Retrieval, ToolSpec } from "../../domain";
import type { JsonObject, Result } from "../../lib";
import type { Store } from "../../store";
import type { DocumentWriter, RunContext, RunResult, Situation, WebAccess } from "../contract";
import type { Sandboxes } from "../sandbox/contract";
import type { Consoles } from "./consoles";

/** What the app lends to the built-in tools. */
export interface BuiltinHost {
  store: Store;
  baseUrl: URL;
  config: Config;
  sandboxes: Sandboxes;
  documents: () => Promise<DocumentWriter>;
  consoles: Consoles;
  /** Those of all the built-in tools. */
  names: readonly string[];
  web: () => Promise<WebAccess>;
  retrieval: () => Promise<Retrieval>;
  readAttachment: (file: File, signal: AbortSignal) => Promise<Result<FilePart>>;
}

/** A tool that comes with the app. Its name is public, and its arguments are checked before it runs. */
export interface Builtin extends ToolSpec {
  /**
   * Whether it runs without asking until the user says otherwise. Only for one that can reach nothing.
   * One that was released as asking goes on asking in the chats from then.
   */
  automatic: boolean | "in new chats";
  /** Its calls in one round run in order, as each may need what the one before wrote. */
  usesFiles?: boolean;
  /** It reads or adds to what is known of the user, so a chat that keeps to itself lacks it. */
  isPersonal?: boolean;
  /** Whether it can work at present. One that cannot is left out of requests. */
  isOffered?(host: BuiltinHost): Promise<boolean> | boolean;
  /** Decides for one call whether it may start without asking, in place of `situation.isAllowed`. */
  runsAlone?(args: JsonObject, situation: Situation, host: BuiltinHost): Promise<boolean> | boolean;
  /** Whether a call needs a sandbox, which is then made ready while the model writes. */
  sandboxed: boolean;
  /** What it throws becomes a result that the model can read. */
  run(args: JsonObject, context: RunContext, host: BuiltinHost): Promise<RunResult> | RunResult;
}

/** The schema of these parameters, all required. */
export function takes(properties: Record<string, JsonObject>): JsonObject {
  return { type: "object", properties, required: Object.keys(properties) };
}

export function textParameter(description: string): JsonObject {
  return { type: "string", description };
}

/** Safari's Lockdown Mode and some company policies take it away. */
export const hasWebAssembly = (): boolean => typeof WebAssembly !== "undefined";
