import type { Failure } from "../domain";

/** Whose text is being matched: the user's (`user_input`) or an answer (`model_output`). */
export type Author = "user" | "model";

export interface HandlerMatch {
  /** As it is written in the YAML. */
  url: string;
  method: string;
}

/** Readable Markdown, a file such as a PDF or an image, or the failure that ends the reply. */
export type HandlerEvent =
  | { type: "text"; text: string }
  | { type: "file"; file: File }
  | { type: "failed"; failure: Failure };

export interface Handlers {
  /**
   * The first handler that matches. A pattern that takes too long counts as no match. Abort the
   * signal when the answer is no longer wanted, so that later calls need not wait for it.
   */
  match(text: string, author: Author, signal?: AbortSignal): Promise<HandlerMatch | undefined>;
  /** Sends the text to the first handler that matches. Never throws, and ends quietly on abort. */
  reply(text: string, author: Author, signal: AbortSignal): AsyncIterable<HandlerEvent>;
}
