import type { Citation, Source, Step, Usage } from "../../domain";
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

/** What a call did to an artifact or a canvas. */
export interface DocumentChange {
  /** Names it within its chat. Unset for the one that was last written in. */
  key?: string;
  title?: string;
  /** As a code fence names it. Unset for prose. */
  language?: string;
  /** The whole text, or how to get it from the one before. Undefined if the change does not fit that. */
  text: string | ((before: string) => string | undefined);
}

export interface SourceText {
  type: "text";
  text: string;
  citations?: Citation[];
  sources?: Source[];
}

export type SourcePart =
  | SourceText
  | { type: "reasoning"; text: string; durationMs?: number; step?: Step }
  /** What the latest search found. */
  | { type: "found"; sources: Source[] }
  | {
      type: "call";
      id?: string;
      name: string;
      args: unknown;
      tool?: string;
      document?: DocumentChange;
    }
  /** Answers the call with that id, or else the latest one. */
  | {
      type: "result";
      id?: string;
      name?: string;
      text: string;
      failed?: boolean;
      views?: JsonObject[];
    }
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
  /** The app's own id of the project that it is in. */
  project?: string;
  /** The key of the message that ends the current branch. */
  current?: string;
  messages: SourceMessage[];
}

export interface SourceProject {
  id: string;
  name: string;
  instructions: string;
  createdAtMs?: number;
  updatedAtMs?: number;
  files: (SourceFile & { atMs?: number })[];
}

/** Tells the report of something that the app showed and the import does not bring, in the plural: "Voice recordings". */
export type Leave = (what: string) => void;

export interface Reading {
  leave: Leave;
  /** Without its folders. */
  fileName: string;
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
  read(value: JsonObject, reading: Reading): SourceChat;
  /** For files with one message to each line or item. */
  rows?: {
    /** A `head` begins a conversation, and each `message` joins the last. */
    kindOf(row: JsonObject): "head" | "message" | undefined;
    join(rows: JsonObject[]): JsonObject;
  };
  /** The project that an item is, if it is one. Null for one that is not worth bringing. */
  readProject?(value: JsonObject, reading: Reading): SourceProject | null | undefined;
}

/** Makes each message the parent of the next, for apps that have no branches. */
export function inSequence(messages: readonly SourceMessage[]): SourceMessage[] {
  return messages.map((message, index) => ({ ...message, parent: messages[index - 1]?.key }));
}
