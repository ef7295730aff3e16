// What the app and the `whittle` command agree on, for all that reaches beyond the tab.
import type { JsonObject, Result } from "../../lib";

/** Paths below the app's own address. */
export const LOCAL_PATHS = {
  /** Followed by a name from the `--mcp` file. */
  servers: "local/mcp/",
  forward: "local/forward",
  /** Gives an `AgentSetup`. */
  agentSetup: "local/agents",
  /** Takes `{ tokenHash }`, and gives a line of JSON for each `ToTab`. Blank lines keep it open. */
  agentLink: "local/agents/link",
  /** Takes a `FromTab`. */
  agentReply: "local/agents/reply",
  /** The MCP endpoint for other agents. */
  agents: "mcp",
} as const;

/** What the command adds to `config.json`: the names of its `--mcp` servers, and its `--forward` origins. */
export interface LocalOffer {
  servers: string[];
  forward: string[];
}

/** How a client that has a bearer token to send gives the site's password too. */
export const PASSWORD_HEADER = "Whittle-Password";

export interface AgentSetup {
  /** The program and the arguments that stand for `whittle`. */
  command: string[];
  hasPassword: boolean;
}

export const AGENT_METHODS = ["tools/list", "tools/call", "prompts/list", "prompts/get"] as const;

/** An MCP request of another agent. `client` is the name that it gives itself. */
export interface AgentRequest {
  method: (typeof AGENT_METHODS)[number];
  params: JsonObject;
  client: string;
}

/** Without a request, it withdraws the one of that id. */
export interface ToTab {
  id: string;
  request?: AgentRequest;
}

export interface FromTab {
  id: string;
  answer: Result<JsonObject>;
}
