import type { Failure, Message, Retrieval, TableName } from "../domain";
import type { Result } from "../lib";

export const QUERY_CHARS = 1000;

export interface SearchRequest {
  /** Words and "phrases", all of which must be in one message, title or file. For ranking, any text. */
  query: string;
  /** How many of the matches to return. */
  limit: number;
  projectId?: string;
  /** Keeps this model's answers, and the messages that it answered. */
  model?: string;
  role?: Message["role"];
  fromMs?: number;
  /** Exclusive. */
  untilMs?: number;
}

/** Text with the stretches that matched, as ascending [start, end) pairs that do not touch. */
export interface MarkedText {
  text: string;
  marks: [number, number][];
}

export interface Snippet extends MarkedText {
  /** Where in the message it is, unless in its text: "Reasoning", or a file's or tool's name. */
  source?: string;
}

export interface ChatHit {
  chatId: string;
  title: MarkedText;
  archived: boolean;
  projectId?: string;
  timeMs: number;
  /** Unset if only the title matched. */
  message?: Pick<Message, "id" | "role" | "model"> & { snippet: Snippet };
}

/** Something in a record of another table, such as one of a project's files. */
export interface ItemHit {
  table: TableName;
  id: string;
  /** Tells it from the record's other hits. */
  place: number;
  projectId?: string;
  title: MarkedText;
  /** Unset if only the name matched. */
  snippet?: MarkedText;
}

export type Hit = ChatHit | ItemHit;

interface SearchResults {
  hits: Hit[];
  total: number;
  /** False while the library is still being read. */
  complete: boolean;
  /** Every model that has answered. */
  models: string[];
  /** Why they are ranked by their words alone, though an embedding model is chosen. */
  failure?: Failure;
}

export interface FindRequest {
  chatId: string;
  /** Taken as one phrase. */
  text: string;
}

/** A message of the chat's current branch that holds the text. */
export interface Found {
  messageId: string;
  count: number;
  /** Set if it is only in a part that is folded away, such as a tool's result. */
  aside?: Snippet;
}

/** Reports now, and again after each change from any tab, until the returned function is called. */
export type Watch<Request, Value> = (
  request: Request,
  onResult: (result: Result<Value>) => void,
) => () => void;

/** Finds the exact words. */
export interface Searcher {
  library: Watch<SearchRequest, SearchResults>;
  chat: Watch<FindRequest, Found[]>;
}

/** What ranking by meaning needs of the app. */
export interface Embedder {
  /** The chosen embedding model, if any. */
  model(): Promise<string | undefined>;
  /** `projectId` is the project that the texts are from, whose hooks must see them. */
  embed(
    model: string,
    texts: string[],
    projectId: string | undefined,
  ): Promise<Result<Float32Array[], Failure>>;
  /** Runs `work` once no other tab is embedding. */
  inTurn<T>(work: () => Promise<T>): Promise<T>;
}

export interface IndexStatus {
  stage: "reading" | "embedding" | "ready";
  /** How much of the stage is done, from 0 to 1. */
  fraction: number;
  /** Those that have a vector, or are to get one. */
  passages: number;
  /** Why embedding has paused. It is tried again by itself. */
  failure?: Failure;
}

/** Ranks by relevance: by words and, with an embedding model, by meaning. */
export interface Ranker extends Retrieval {
  ranked: Watch<SearchRequest, SearchResults>;
  /** The index is brought up to date for as long as this is watched. */
  index: Watch<unknown, IndexStatus>;
}

export type Search = Searcher & Ranker;
