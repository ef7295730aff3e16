import type { Permissions } from "../../domain";
import type { Result } from "../../lib";
import type { EngineFiles } from "./contract";

/** The console output that one call may keep. The rest is dropped inside the sandbox. */
export const LOG_LIMITS = { entries: 1000, chars: 100_000 };

export const MAX_BLOCKED_ORIGINS = 10;

/** What a module may use. It is fixed for the life of a sandbox. */
export interface Rights extends Permissions {
  /** The values of the granted secrets that are set. */
  secretValues: Record<string, string>;
}

export interface FileInfo {
  /** Unique within the chat. */
  name: string;
  type: string;
  size: number;
  /** The SHA-256 of its bytes. */
  id: string;
}

/** What a module asks of the app. It has one request open at a time. */
export type Request =
  | { op: "get" | "delete"; key: string }
  | { op: "set"; key: string; json: string }
  | { op: "list" }
  | { op: "read"; name: string; as: "text" | "bytes" };

export type ToWorker =
  | { type: "ping" }
  | { type: "load"; code: string; rights: Rights; engineFiles?: EngineFiles }
  | { type: "call"; exportName: string; args: readonly unknown[] }
  | { type: "reply"; reply: Result<unknown> };

export type FromWorker =
  | { type: "pong" }
  | { type: "log"; level: string; text: string }
  | { type: "blocked"; origin: string }
  | { type: "request"; request: Request }
  /** Ends a `load` or a `call`. The JSON is that of a `ToolResult`. */
  | { type: "done"; json: string };
