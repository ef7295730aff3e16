import { type DocumentRecord, documentTitle } from "../../../domain";
import { asMarkdown, documentFileName, frontMatterOf } from "../../../library";
import { download } from "../../kit/download";
import { LANGUAGES } from "../../markdown/highlight/languages";
import { markdownToHtml } from "../../markdown/static-html";
import { printPage, standalonePage } from "../../share/html-page";

export type ExportFormat = "source" | "html" | "docx" | "print";

export async function exportDocument(
  record: DocumentRecord,
  text: string,
  format: ExportFormat,
): Promise<void> {
  const { language } = record;
  if (format === "source") {
    const extension = language === "text" ? "txt" : LANGUAGES.get(language ?? "md")?.extension;
    return download(documentFileName(record, extension), new Blob([text]));
  }
  const title = documentTitle(record);
  // A page is printed as it looks. The frame runs no script, and the wrapper allows no request.
  if (language === "html" || language === "svg") return printPage(standalonePage(title, text, ""));

  const body =
    language === undefined ? text.slice(frontMatterOf(text).length) : asMarkdown(text, language);
  const html = await markdownToHtml(body);
  if (format === "docx") {
    const { toWordFile } = await import("./word-file");
    return download(documentFileName(record, "docx"), await toWordFile(title, html));
  }
  const page = standalonePage(title, html);
  if (format === "print") printPage(page);
  else download(documentFileName(record, "html"), new Blob([page], { type: "text/html" }));
}
