import type { CallToolResult } from "@modelcontextprotocol/client";
import type { JsonObject, Result } from "../../../lib";
import type { ResourceContents } from "../contract";

/** What an app wants that the user must agree to. The answer's `choice` is `yes`, `no`, or for a call `chat` or `everywhere`. */
export type AppRequest =
  | { wants: "call"; name: string; hints: string[]; args: string }
  | { wants: "message"; text: string }
  | { wants: "link"; url: string }
  | { wants: "download"; names: string[] };

/** What a chat does for the app of one of its calls. All of it concerns that call's server alone. */
export interface AppHost {
  /** Under the same approval as a call of the model's. */
  callTool(name: string, args: JsonObject, signal: AbortSignal): Promise<Result<CallToolResult>>;
  readResource(uri: string, signal: AbortSignal): Promise<Result<ResourceContents>>;
  /** Whether the user agrees. */
  confirm(request: AppRequest, signal: AbortSignal): Promise<boolean>;
  /** Sends a message in the user's name. */
  send(text: string): Promise<void>;
  /** Tells the model, from its next request on, what the app now shows. */
  setContext(text: string): void;
}
