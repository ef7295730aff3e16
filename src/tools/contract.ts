import type { FilePart, ToolRef, ToolResult, ToolSpec } from "../domain";
import type { JsonObject, Result } from "../lib";

export interface ToolInfo extends ToolSpec {
  ref: ToolRef;
  /** The heading that a picker lists it under: "Your tools", "Built in", or a server's name. */
  group: string;
  autoRun: boolean;
  /** Its module came from a link, an address or a file, and was not written here. */
  isFromOutside?: boolean;
  /** Joins the system prompt of chats that use the tool. */
  prompt?: string;
}

export interface RunContext {
  /** Unset in the editor's test panel. */
  chatId?: string;
  /** The attachments of the chat's branch and of its project. Finding them reads the whole branch. */
  files?: () => Promise<readonly FilePart[]>;
  signal: AbortSignal;
}

/** One kind of tool: the user's modules, the built-ins, or MCP servers. */
export interface ToolSource {
  /** Given `owners`, it may leave out the tools of other owners. */
  list(owners?: readonly string[]): Promise<ToolInfo[]>;
  /** Never rejects: whatever goes wrong is a result that the model can read. */
  run(ref: ToolRef, args: JsonObject, context: RunContext): Promise<ToolResult>;
  /** Gets ready for a call that may come. Runs none of the tool's own code. */
  warm(ref: ToolRef): void;
  setAutoRun(ref: ToolRef, on: boolean): Promise<void>;
}

/** All tools, whatever their source. They are listed as they claim a name: the user's own, the built-ins, servers', and those from outside. */
export interface Toolbox extends ToolSource {
  /** The tools that the references stand for, in order and once each. Those that are gone are left out. */
  resolve(refs: readonly ToolRef[]): Promise<ToolInfo[]>;
  /** Parses a call's arguments (blank is `{}`) and checks them against the tool's schema. */
  checkArguments(tool: ToolSpec, json: string): Promise<Result<JsonObject>>;
}

/** Reads a public page as text, for the `fetch_page` tool. */
export type PageReader = (url: string, signal: AbortSignal) => Promise<Result<string>>;
