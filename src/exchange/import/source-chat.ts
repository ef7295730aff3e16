import type { Usage } from "../../domain";
import type { JsonObject } from "../../lib";
import type { JsonPath } from "./json-stream";

/** Whichever of these an export has: the bytes, a `data:` URL, an id in the ZIP, or only the text. */
export interface SourceFile {
  type: "file";
  name: string;
  mime?: string;
  blob?: Blob;
  url?: string;
  memberId?: string;
  text?: string;
  width?: number;
  height?: number;
}

export type SourcePart =
  | { type: "text"; text: string }
  | { type: "reasoning"; text: string; durationMs?: number }
  | { type: "call"; id?: string; name: string; args: unknown; tool?: string }
  /** Answers the call with that id, or else the latest one. */
  | { type: "result"; id?: string; name?: string; text: string; failed?: boolean }
  | SourceFile;

export interface SourceMessage {
  key: string;
  /** One that is unknown makes this a root. */
  parent?: string;
  role: "user" | "assistant";
  /** A message with none is left out, and its children move up. */
  parts: SourcePart[];
  atMs?: number;
  model?: string;
  usage?: Usage;
  /** The words of the error that ended the answer. */
  error?: string;
  /** One step of an answer. The assistant messages below it continue the same answer. */
  step?: boolean;
}

/** A conversation of another app, in the one shape that every format is read into. */
export interface SourceChat {
  id?: string;
  /** Use the source's ids as they are, where they are safe in a URL. */
  keepIds?: boolean;
  title: string;
  createdAtMs?: number;
  updatedAtMs?: number;
  systemPrompt?: string;
  pinned?: boolean;
  archived?: boolean;
  /** `ToolRef`s, to modules from the same file. */
  tools?: string[];
  /** The key of the message that ends the current branch. */
  current?: string;
  messages: SourceMessage[];
}

/** An app whose export holds each conversation as one JSON object. */
export interface Format {
  /** For `Chat.source` and derived ids, so it never changes. */
  id: string;
  name: string;
  /** Where its conversations are when the file is neither one of them nor a list of them. */
  lists?: readonly JsonPath[];
  /** The conversations that a value at one of `lists` holds, if it is not simply one itself. */
  unwrap?(value: JsonObject, path: JsonPath): unknown[] | undefined;
  recognises(value: JsonObject): boolean;
  read(value: JsonObject): SourceChat;
}

/** Makes each message the parent of the next, for apps that have no branches. */
export function inSequence(messages: readonly SourceMessage[]): SourceMessage[] {
  return messages.map((message, index) => ({ ...message, parent: messages[index - 1]?.key }));
}
