import { phrase } from "../domain";
import { fail, ok, type Result } from "../lib";
import { type Contents, storedText } from "./contents";
import { decodeAnyText } from "./encoding";

const MIMES = new Map([
  ["csv", "text/csv"],
  ["tsv", "text/tab-separated-values"],
  ["json", "application/json"],
  ["md", "text/markdown"],
  ["html", "text/html"],
  ["htm", "text/html"],
  ["xml", "application/xml"],
  ["svg", "image/svg+xml"],
]);

/** Text, code and CSV: as written, but in UTF-8 with plain line breaks. */
export function readText(
  bytes: Uint8Array,
  name: string,
  locales: readonly string[],
): Result<Contents> {
  const decoded = decodeAnyText(bytes, locales);
  if (!decoded)
    return fail(
      "is a binary file of a kind that cannot be read. Attach an image, text, code, CSV, PDF, DOCX or a SQLite database.",
    );
  const { encoding, guessed } = decoded;
  // eslint-disable-next-line no-control-regex -- DOS programs end a file with Ctrl-Z.
  const text = decoded.text.replace(/\r+\n|\r/g, "\n").replace(/^\ufeff|\x1a$/g, "");
  if (!/\S/.test(text)) return fail("has no text in it, so there is nothing to attach.");
  const clean = encoding === "utf-8" && !guessed && text === decoded.text;
  return ok({
    mime: MIMES.get(name.split(".").at(-1)?.toLowerCase() ?? "") ?? "text/plain",
    text: clean ? { chars: text.length } : storedText(text),
    ...(guessed && {
      note: phrase("file.guessed-encoding", { encoding }),
    }),
  });
}
