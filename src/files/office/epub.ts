import { attribute, decodeText, descendants, textBelow } from "../../lib";
import { htmlToMarkdown } from "../../lib/html";
import { DAMAGED, type Job, Refusal } from "../contents";
import { withClassMarks } from "../text/class-marks";
import { decodeAnyText } from "../text/encoding";
import type { Entry } from "../tree/zip";
import { indexed, type Package, resolve } from "./package";

/** In XHTML any element may close itself. To an HTML parser `<title/>` would swallow the chapter. */
const SELF_CLOSED = /<(?!(?:br|hr|img|link|meta|input|col|wbr)\b)([a-z][\w:-]*)(\s[^<>]*)?\/>/gi;

/** A book's chapters in their reading order, under its title. */
export async function epubToMarkdown(
  open: Package,
  entries: readonly Entry[],
  job: Job,
): Promise<string> {
  const root = attribute(
    descendants(open("META-INF/container.xml")?.xml, "rootfile")[0],
    "full-path",
  );
  const book = root && open(root)?.xml;
  if (!book) throw new Refusal(DAMAGED);
  const files = new Map(entries.map((entry) => [entry.path.toLowerCase(), entry]));
  const items = indexed(descendants(book, "item"), "id");
  const locked = descendants(open("META-INF/encryption.xml")?.xml, "CipherReference").map(
    (reference) => resolve("", attribute(reference, "URI") ?? ""),
  );
  const spine = descendants(book, "itemref").map((reference) =>
    resolve(root, attribute(items.get(attribute(reference, "idref")), "href") ?? ""),
  );

  let css = "";
  for (const { path, read } of entries) if (/\.css$/i.test(path)) css += decodeText(await read());

  const chapters: string[] = [];
  for (const path of new Set(spine)) {
    if (locked.includes(path))
      throw new Refusal("is protected against copying (DRM), so its text cannot be read.");
    const bytes = await files.get(path.toLowerCase())?.read();
    const html = bytes && (decodeAnyText(bytes, job.locales)?.text ?? decodeText(bytes));
    const untitled = html
      ?.replace(SELF_CLOSED, "<$1$2></$1>")
      .replace(/<title\b[^>]*>[^<]*<\/title>/i, "");
    chapters.push(
      untitled === undefined
        ? `[The book lacks its part ${path}.]`
        : htmlToMarkdown(withClassMarks(untitled, css)).markdown,
    );
    job.onProgress(chapters.length / spine.length);
  }
  if (!chapters.some(Boolean)) return "";
  const title = textBelow(book, "title");
  const authors = descendants(book, "creator").map(({ text }) => text.trim());
  return [title && `# ${title}`, authors.join(", "), ...chapters].filter(Boolean).join("\n\n");
}
