import type { FilePart } from "../../domain";
import { counted } from "../../lib";
import { ATTACHMENT_MODEL_CHARS } from "../context/context";
import { CHARS_PER_WINDOW_TOKEN, type FileReading } from "../context/request-files";

/** The wrapping of a file, with its name. */
const FILE_CHARS = 100;
/** An image, a scan or a recording counts as this much text. Providers bound their number too. */
const MEDIUM_CHARS = 4000;
const MOST_MEDIA = 20;
const NAMED_FILES = 40;
const NAME_CHARS = 80;

export interface ProjectFiles {
  sent: readonly FilePart[];
  /** Those that the model must search for. */
  rest: readonly FilePart[];
}

/** Gives the project's files half of the window, in their order. One that does not fit leaves its room to those after it. */
export function fitProjectFiles(
  files: readonly FilePart[],
  model: FileReading["model"],
): ProjectFiles {
  const room = model?.contextTokens
    ? model.contextTokens * CHARS_PER_WINDOW_TOKEN
    : ATTACHMENT_MODEL_CHARS;
  const fitted = { sent: [] as FilePart[], rest: [] as FilePart[] };
  let used = { chars: 0, media: 0 };
  for (const file of files) {
    const { textChars } = file;
    const chars = used.chars + FILE_CHARS + (textChars ?? MEDIUM_CHARS);
    const media = used.media + (textChars === undefined ? 1 : 0);
    const fits = chars <= room && media <= MOST_MEDIA && (textChars ?? 0) <= ATTACHMENT_MODEL_CHARS;
    if (fits) used = { chars, media };
    fitted[fits ? "sent" : "rest"].push(file);
  }
  return fitted;
}

/** Tells the model of the files that it was not given. */
export function noteOnRest(rest: readonly FilePart[], searcher: string | undefined): string {
  const names = rest
    .slice(0, NAMED_FILES)
    .map(({ name }) => JSON.stringify(name.slice(0, NAME_CHARS)));
  const more = rest.length > NAMED_FILES ? ` and ${rest.length - NAMED_FILES} more` : "";
  const how = searcher
    ? `Search them with ${searcher} before you answer anything that they may bear on.`
    : "Passages of them are given with the user's latest message.";
  return `[The project has ${counted(rest.length, "file")} for which there is no room here: ${names.join(", ")}${more}. ${how}]`;
}
