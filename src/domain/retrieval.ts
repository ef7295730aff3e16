import * as z from "zod/mini";
import type { DiskFolder } from "../lib";
import type { Failure } from "./failure";
import type { Message } from "./tables/message";
import { defineSetting } from "./tables/setting";

/** Gives every chat `search_chats`, and lets it run without asking. */
export const searchesChats = defineSetting("local", "searchesChats", z.boolean(), false);

/** By project. Two handles cannot be told apart by their fields, so the time is what makes a new one a change. */
export const linkedFolders = defineSetting(
  "local",
  "linkedFolders",
  z.record(z.string(), z.object({ handle: z.custom<DiskFolder>(), linkedAt: z.number() })),
  {},
);

export type OnProgress = (stage: "reading" | "embedding", fraction: number) => void;

export interface ChatPassage {
  chatId: string;
  messageId: string;
  title: string;
  timeMs: number;
  role: Message["role"];
  /** Set if the text is from one of the message's attachments. */
  fileName?: string;
  text: string;
  /** The start of the answer to a user's message, or of the question before any other. */
  neighbour?: string;
}

export interface RankedFile {
  name: string;
  /** It is another whenever the text is. */
  textId: string;
  /** The project in whose linked folder it is. */
  folderOf?: string;
}

export interface ChatQuestion {
  query: string;
  /** Of the chat that asks. */
  projectId?: string;
  exceptChatId?: string;
}

export interface FileQuestion {
  query: string;
  projectId?: string;
  files: RankedFile[];
  /** Whether the question and the files may go to the embedding model. */
  mayEmbed: boolean;
}

export interface FileReader {
  read(textId: string): Promise<Blob | undefined>;
  report: OnProgress;
}

export interface FilePassage {
  name: string;
  page?: number;
  lines: [first: number, last: number];
  text: string;
}

export interface Passages<Passage> {
  /** Best first. */
  found: Passage[];
  /** Why they are ranked by their words alone, though an embedding model is chosen. */
  failure?: Failure;
  /** How many files could not be read. */
  unread: number;
}

/** Finds the passages that bear on a question, for a model to read. */
export interface Retrieval {
  /** It passes over the trash and all that is private. */
  inChats(question: ChatQuestion, onProgress: OnProgress): Promise<Passages<ChatPassage>>;
  inFiles(question: FileQuestion, reader: FileReader): Promise<Passages<FilePassage>>;
}
