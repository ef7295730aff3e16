import { phrase } from "../../domain";
import { descendants, fail, ok, type Result } from "../../lib";
import { type Contents, DAMAGED, type Job, leftOut, storedText } from "../contents";
import type { Entry } from "../tree/zip";
import { openDocumentToMarkdown } from "./open-document";
import { openPackage } from "./package";
import { slidesToMarkdown } from "./slides";
import { wordToMarkdown } from "./word-markdown";

const OFFICE = "application/vnd.openxmlformats-officedocument";
const PICTURE =
  /^(?!docProps|Thumbnails|ObjectReplacements).*\.(?:png|jpe?g|gif|bmp|tiff?|svg|[ew]mf|webp)$/i;

export type DocumentKind = "word" | "slides" | "text" | "presentation" | "epub";

/** DOCX, PPTX, ODT, ODP or EPUB as Markdown. */
export async function readDocument(
  kind: DocumentKind,
  entries: readonly Entry[],
  job: Job,
): Promise<Result<Contents>> {
  const open = await openPackage(entries);
  const count = (pattern: RegExp): number =>
    entries.filter(({ path }) => pattern.test(path)).length;
  const remarks = leftOut({
    picture: count(PICTURE),
    "embedded object": count(/\/embeddings\/oleObject|^word\/afchunk/i),
  });
  const done = (mime: string, text: string): Result<Contents> =>
    ok(
      text
        ? { mime, text: storedText(text), remarks }
        : { mime, note: phrase("file.for-tools"), remarks },
    );

  if (kind === "epub")
    return done(
      "application/epub+zip",
      await (await import("./epub")).epubToMarkdown(open, entries, job),
    );
  if (kind === "text" || kind === "presentation")
    return done(`application/vnd.oasis.opendocument.${kind}`, openDocumentToMarkdown(open));

  const main =
    open("")?.byType("officeDocument")[0] ??
    open(kind === "word" ? "word/document.xml" : "ppt/presentation.xml");
  if (!main) return fail(DAMAGED);
  if (kind === "slides")
    return done(`${OFFICE}.presentationml.presentation`, slidesToMarkdown(main));
  if (["ins", "del", "moveTo"].some((name) => descendants(main.xml, name).length > 0))
    remarks.push(phrase("file.tracked-changes"));
  return done(`${OFFICE}.wordprocessingml.document`, wordToMarkdown(main));
}
