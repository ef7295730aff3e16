import { type FilePart, phrase, type Phrase } from "../domain";
import { type Bytes, isMissingPart, messageOf, MISSING_PART_ADVICE, WorkerError } from "../lib";

/** What a reader makes of a file. */
export interface Contents {
  mime: string;
  /** What is stored in the file's place, if the file itself will not do. */
  converted?: Blob;
  /** The text for the model. `blob` is unset if the file already is exactly that, in UTF-8. */
  text?: { blob?: Blob; chars: number };
  width?: number;
  height?: number;
  /** What the user should know before sending it. */
  note?: Phrase;
  /** What else was guessed or left out. */
  remarks?: Phrase[];
  /** Which of its two readings an HTML file got. */
  reading?: FilePart["reading"];
  members?: Member[];
}

/** A file that another brings into the workspace. */
export interface Member {
  path: string;
  /** A small one stays as bytes, since making a blob takes a call to another process. */
  data: Blob | Bytes;
  contents: Contents;
}

/** What a reader knows beside the bytes. */
export interface Job {
  /** The file's name, or its path if it is inside another. */
  name: string;
  /** The user's, which settle a close guess at an encoding. */
  locales: readonly string[];
  onProgress: Progress;
  /** Reads a file that is inside this one. One that cannot be read is still kept, for tools. */
  readInside: (path: string, bytes: Bytes) => Promise<Member[]>;
  reading?: FilePart["reading"];
}

/** Thrown from deep in a reader. Its message goes after the file's name. */
export class Refusal extends Error {}

export type Progress = (fraction: number) => void;

/** Like every refusal, it goes after the file's name. */
export const NO_READER = `could not be read, because its reader did not load. ${MISSING_PART_ADVICE}`;

export const DAMAGED = "is damaged, and cannot be read. Download or save it again.";
export const LOCKED =
  "is locked with a password. Open it, save or print a copy without one, and attach that.";

export function refusalFor(error: unknown, advice: string): string {
  if (error instanceof Refusal) return error.message;
  return isMissingPart(error) || error instanceof WorkerError
    ? NO_READER
    : `could not be read (${messageOf(error)}). ${advice}`;
}

export function storedText(text: string): Contents["text"] {
  return { blob: new Blob([text], { type: "text/plain" }), chars: text.length };
}

/** A file that has no text for the model. */
export function forTools(mime = "application/octet-stream"): Contents {
  return { mime, note: phrase("file.for-tools") };
}

/** The remark that so many of each thing were left out, if any were. The keys are singular nouns. */
export function leftOut(counts: Record<string, number>): Phrase[] {
  const some = Object.entries(counts).filter(([, count]) => count > 0);
  return some.length > 0 ? [phrase("file.left-out", Object.fromEntries(some))] : [];
}

/** The folder that a file's members go into: its own path without the extension. */
export function folderOf(name: string): string {
  const bare = name.replace(/(?<=[^/.])\.[^./]+$/, "");
  return bare === name ? `${name}_files` : bare;
}

export function sizeOf({ data }: Member): number {
  return data instanceof Blob ? data.size : data.length;
}
