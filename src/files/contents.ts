import type { Phrase } from "../domain";
import { isMissingPart, messageOf, MISSING_PART_ADVICE, WorkerError } from "../lib";

/** What a reader makes of a file. */
export interface Contents {
  mime: string;
  /** What is stored in the file's place, if the file itself will not do. */
  converted?: Blob;
  /** The text for the model. `blob` is unset if the file already is exactly that, in UTF-8. */
  text?: { blob?: Blob; chars: number };
  width?: number;
  height?: number;
  /** What the user should know about how it was read. */
  note?: Phrase;
}

export type Progress = (fraction: number) => void;

/** Like every refusal, it goes after the file's name. */
export const NO_READER = `could not be read, because its reader did not load. ${MISSING_PART_ADVICE}`;

export function refusalFor(error: unknown, advice: string): string {
  return isMissingPart(error) || error instanceof WorkerError
    ? NO_READER
    : `could not be read (${messageOf(error)}). ${advice}`;
}

export function storedText(text: string): Contents["text"] {
  return { blob: new Blob([text], { type: "text/plain" }), chars: text.length };
}
