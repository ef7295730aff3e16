import { unzipSync } from "fflate";
import { LIMITS } from "../domain";
import { decodeText, fail, formatBytes, ok, parseXml, type Result, type XmlElement } from "../lib";
import { type Contents, storedText } from "./contents";
import { wordToMarkdown } from "./word-markdown";

const DOCX = "application/vnd.openxmlformats-officedocument.wordprocessingml.document";
const DAMAGED = "is damaged, and cannot be read. Download or save it again.";
const WORD_PART =
  /^word\/(?:_rels\/)?(document|styles|numbering|footnotes|endnotes|header|footer)\d*\.xml(\.rels)?$/i;

function whyNotWord(names: string[]): string {
  if (names.some((name) => name.startsWith("xl/")))
    return "is an Excel workbook. Save the sheet as CSV and attach that.";
  if (names.some((name) => name.startsWith("ppt/") || name === "content.xml"))
    return "is an office file of a kind that cannot be read. Export it as PDF, DOCX or CSV.";
  return "is an archive. Unpack it and attach the files that you need.";
}

/** A Word document's text as Markdown. Any other ZIP file is refused with what to do about it. */
export function readDocx(bytes: Uint8Array): Result<Contents> {
  const names: string[] = [];
  const parts = new Map<string, XmlElement[]>();
  let unpackedBytes = 0;
  try {
    const files = unzipSync(bytes, {
      filter({ name, originalSize }) {
        names.push(name);
        return WORD_PART.test(name) && (unpackedBytes += originalSize) <= LIMITS.attachmentBytes;
      },
    });
    if (unpackedBytes > LIMITS.attachmentBytes)
      return fail(
        `unpacks to more than the limit of ${formatBytes(LIMITS.attachmentBytes)}. Attach a part of it.`,
      );
    for (const [name, content] of Object.entries(files)) {
      const key = WORD_PART.exec(name.toLowerCase())?.slice(1).join("") ?? "";
      parts.set(key, [...(parts.get(key) ?? []), parseXml(decodeText(content))]);
    }
  } catch {
    return fail(DAMAGED);
  }
  if (!parts.has("document")) return fail(whyNotWord(names));
  const text = wordToMarkdown(parts);
  if (!text) return fail("has no text. If it holds pictures, attach them as images.");
  return ok({ mime: DOCX, text: storedText(text) });
}
