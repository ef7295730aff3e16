import type {
  CallToolResult,
  GetPromptResult,
  ReadResourceResult,
} from "@modelcontextprotocol/client";
import type { McpServer, ToolRef } from "../../domain";
import type { JsonObject, Result } from "../../lib";
import type { RunContext } from "../contract";

/** Whoever waits for a request. Without `askUser`, a server's questions are cancelled. */
export type Caller = Pick<RunContext, "signal" | "report" | "askUser" | "whileIdle">;

/** What a server said when it asked for a sign-in. A type, so that it can be part of a question. */
export type Challenge = {
  /** Where it describes its authorization. */
  metadataUrl?: string;
  scope?: string;
  /** The token is good, but lacks `scope`. */
  isStepUp?: boolean;
};

/** Asks, on a running call, for a sign-in. `signedInAt` is the date of the tokens that were refused. */
export type SignInQuestion = {
  kind: "mcp-sign-in";
  serverId: string;
  serverName: string;
  challenge: Challenge;
  signedInAt: number;
};

/** A server's own question: a form with the fields of `schema`, or a page to visit. */
export type Elicitation = {
  kind: "mcp-elicitation";
  serverName: string;
  message: string;
  schema?: JsonObject;
  url?: string;
};

/** What a server offers, as it is stored. */
export type Listing = Pick<McpServer, "tools" | "prompts" | "instructions" | "hasResources">;

export interface Resource {
  /** For a template, with its `{variables}`. */
  uri: string;
  name: string;
  description: string;
  template?: { variables: string[]; fill(values: Record<string, string>): string };
}

export type ResourceContents = ReadResourceResult["contents"];

/** With `challenge`, a sign-in may mend it. */
export type Reply<T> = Result<T> & { challenge?: Challenge };

/** Requests to the servers that are switched on. None rejects, and secrets are scrubbed from all replies. */
export interface McpServers {
  /** Sends the call at most once. It asks for no approval. */
  callTool(ref: ToolRef, args: JsonObject, caller: Caller): Promise<Reply<CallToolResult>>;
  listResources(serverId: string, caller: Caller): Promise<Reply<Resource[]>>;
  readResource(serverId: string, uri: string, caller: Caller): Promise<Reply<ResourceContents>>;
  getPrompt(
    serverId: string,
    name: string,
    args: Record<string, string>,
    caller: Caller,
  ): Promise<Reply<GetPromptResult["messages"]>>;
}
