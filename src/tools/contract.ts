import type {
  Adjustment,
  Chat,
  FilePart,
  McpTool,
  Message,
  Source,
  ToolRef,
  ToolResult,
  ToolSpec,
} from "../domain";
import type { JsonObject, Result } from "../lib";
import type { McpServers } from "./mcp/contract";

export interface ToolInfo extends McpTool {
  ref: ToolRef;
  /** The heading that a picker lists it under: "Your tools", "Built in", or a server's name. */
  group: string;
  autoRun: boolean;
  /** Its module came from a link, an address or a file, and was not written here. */
  isFromOutside?: boolean;
  /** `autoRun` is only the default, and one that chats from before it keep asking under. */
  isNewDefault?: boolean;
  /** It cannot work at present, and is left out of requests. */
  isUnavailable?: boolean;
  /** It reads or adds to what is known of the user, so a chat that keeps to itself lacks it. */
  isPersonal?: boolean;
  usesFiles?: boolean;
  /** What the tool is: a module's source, a server's address. Leave given for one chat lapses with it. */
  identity?: string;
  /** Joins the system prompt of chats that use the tool. */
  prompt?: string;
}

/** A chat's files, as one call sees them. What it changes is stored with its result. */
export interface Workspace {
  /** By path. Finding them reads the whole branch. */
  list(): Promise<ReadonlyMap<string, FilePart>>;
  /** Replaces a file of that path, unless `keepExisting` asks for a free name. */
  write(
    name: string,
    content: Blob,
    options?: { keepExisting: boolean },
  ): Promise<Result<FilePart>>;
  remove(name: string): Promise<void>;
}

export interface CallProgress {
  text: string;
  /** From 0 to 1, if it is known. */
  fraction?: number;
}

/** `kind` picks the component that a feature gives for it. */
export type Question = JsonObject & { kind: string };

/** What a call can use. Outside a chat, as in the editor's test panel, only `signal` is sure to be there. */
export interface RunContext {
  signal: AbortSignal;
  chatId?: string;
  /** The message that holds the call. */
  messageId?: string;
  workspace?: Workspace;
  /** Shows on the call how far it has come. Undefined clears that. */
  report?: (progress: CallProgress | undefined) => void;
  /** Puts a question on the call, and resolves to the answer, or to undefined if the call is stopped. */
  askUser?: (question: Question) => Promise<JsonObject | undefined>;
  /** Waits for something before the call has had any effect. If the page is left meanwhile, the call starts again on return. */
  whileIdle?: <T>(wait: () => Promise<T>) => Promise<T>;
  /** Makes a call from code, under the same approval as the model's. With `anyTool`, the chat need not have the tool. */
  callTool?: (name: string, json: string, anyTool: boolean) => Promise<Result<string>>;
  askModel?: (prompt: string) => Promise<Result<string>>;
  /** The chat's tools that a request may leave out, by the names that the model calls them by. */
  findableTools?: () => Promise<ReadonlyMap<string, ToolInfo>>;
  /** Gives each source the number by which the model can cite it. Return them in `sources`. */
  labelSources?: (sources: readonly Source[]) => Promise<Source[]>;
  /** The caller is code, which gets `RunResult.json`. */
  wantsValue?: boolean;
}

export type RunResult = ToolResult & {
  /** The whole value, where `text` does not give it exactly. It is not stored. */
  json?: string;
};

export type CheckedArguments = Result<JsonObject> & { adjustments?: Adjustment[] };

/** Where a call is about to be made. */
export interface Situation {
  chat: Chat;
  /** Up to and including the message that holds the call. */
  branch: () => Promise<Message[]>;
  /** The tool's flag is on, or the user has allowed it for this chat. */
  isAllowed: boolean;
}

/** One kind of tool: the user's modules, the built-ins, or MCP servers. */
export interface ToolSource {
  /** Given `owners`, it may leave out the tools of other owners. */
  list(owners?: readonly string[]): Promise<ToolInfo[]>;
  /** Never rejects: whatever goes wrong is a result that the model can read. */
  run(ref: ToolRef, args: JsonObject, context: RunContext): Promise<RunResult>;
  /** Whether this one call may start without asking. Without it, `isAllowed` decides. */
  runsAlone?(ref: ToolRef, args: JsonObject, situation: Situation): Promise<boolean>;
  /** Gets ready for a call that may come. Runs none of the tool's own code. */
  warm(ref: ToolRef): void;
  setAutoRun(ref: ToolRef, on: boolean): Promise<void>;
}

/** All tools, whatever their source. They are listed as they claim a name: the user's own, the built-ins, servers', and those from outside. */
export interface Toolbox extends ToolSource {
  servers: McpServers;
  /** The tools that the references stand for, in order and once each. Those that are gone are left out. */
  resolve(refs: readonly ToolRef[]): Promise<ToolInfo[]>;
  /** Parses a call's arguments (blank is `{}`) and fits them to the tool's schema. */
  checkArguments(tool: ToolSpec, json: string): Promise<CheckedArguments>;
}

/** What `web_search` and `fetch_page` use. A failure is a sentence for the model. */
export interface WebAccess {
  search(query: string, signal: AbortSignal): Promise<Result<Source[]>>;
  /** A page as Markdown, or the file that is there, with the address at which its redirects ended. */
  readPage(
    url: string,
    signal: AbortSignal,
  ): Promise<Result<{ url: string; content: string | File }>>;
}

/** Makes and changes a chat's documents, for `create_document` and `edit_document`. */
export interface DocumentWriter {
  write(chatId: string, given: { title: string; text: string }): Promise<ToolResult>;
  edit(chatId: string, edit: { title: string; find: string; replace: string }): Promise<ToolResult>;
}
