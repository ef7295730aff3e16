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
  /** Those of its origins that the app reaches for it, through the `whittle` command or the extension. */
  forwarded: string[];
}

export interface FileInfo {
  /** Its path, which is unique within the chat. */
  name: string;
  type: string;
  size: number;
  /** The SHA-256 of its bytes. */
  id: string;
}

/** So many calls to other tools, or to the model, can be open at once. Other requests go one at a time. */
export const PARALLEL_REQUESTS = 6;

/** What a module asks of the app. */
export type Request =
  | { op: "get" | "delete"; key: string }
  | { op: "set"; key: string; json: string }
  | { op: "list" }
  | { op: "read"; name: string; as: "text" | "bytes" }
  /** The working copies of the first of these files, and of as many more as make a small batch. */
  | { op: "copy"; names: string[] }
  | { op: "write"; name: string; bytes: ArrayBuffer }
  | { op: "remove"; name: string }
  | { op: "call"; name: string; json: string }
  | { op: "ask"; prompt: string }
  /** The reply is a port, from which the packed response can be read. */
  | { op: "forward"; packed: ArrayBuffer }
  | { op: "engine"; request: unknown };

/** Whether the request may take as long as a person or a network does, which is not the tool's own time. */
export function isWait({ op }: Request): boolean {
  return op === "call" || op === "ask" || op === "engine";
}

/** A file as a console's programs expect it, or why it cannot be had. */
export type WorkingCopy = Result<{ bytes: ArrayBuffer; isRecoded: boolean }>;

export type ToWorker =
  | { type: "ping" }
  | { type: "load"; code: string; rights: Rights; engineFiles?: EngineFiles; zod?: string }
  | { type: "call"; exportName: string; args: readonly unknown[]; wantsValue?: boolean }
  | { type: "reply"; id: number; reply: Result<unknown> };

export type FromWorker =
  | { type: "pong" }
  | { type: "log"; level: string; text: string }
  | { type: "blocked"; origin: string }
  | { type: "request"; id: number; request: Request }
  /** Ends a `load` or a `call`. The JSON is that of a `RunResult`. */
  | { type: "done"; json: string };
