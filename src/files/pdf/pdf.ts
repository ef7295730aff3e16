import type { PDFDocumentProxy, PDFPageProxy } from "pdfjs-dist";
import { withPdf } from "./open-pdf";

import { phrase } from "../../domain";
import { fail, ok, type Result } from "../../lib";
import { type Contents, LOCKED, NO_READER, type Progress, storedText } from "../contents";
import { addFields, type Annotation, commentsOf } from "./fields";
import { linesOf } from "./lines";
import { layOut } from "./tables";

type Page = ReturnType<typeof layOut>;
type TextContent = Awaited<ReturnType<PDFPageProxy["getTextContent"]>>;

/** A PDF's text, page by page. pdf.js parses in its worker; only the joining of words is done here. */
export function readPdf(
  file: Blob,
  signal: AbortSignal,
  onProgress: Progress,
): Promise<Result<Contents>> {
  return withPdf(file, signal, async (opening, isWhole) => {
    try {
      const pages = await readPages(await opening, onProgress);
      return isWhole() ? ok(contentsOf(pages)) : fail(NO_READER);
    } catch (error) {
      return fail(
        error instanceof Error && error.name === "PasswordException"
          ? LOCKED
          : "is a damaged PDF, which cannot be read. Download or export it again.",
      );
    }
  });
}

async function readPage(page: PDFPageProxy): Promise<Page> {
  // `getTextContent` iterates over a stream, which Safari cannot do.
  const reader = (page.streamTextContent() as ReadableStream<TextContent>).getReader();
  const items: TextContent["items"] = [];
  for (let next = await reader.read(); !next.done; next = await reader.read())
    items.push(...next.value.items);
  const lines = linesOf(items.filter((item) => "str" in item));
  const annotations = (await page.getAnnotations()) as Annotation[];
  addFields(lines, annotations);
  const { text, hasTable } = layOut(lines);
  return { text: [text, ...commentsOf(annotations)].join("\n").trim(), hasTable };
}

async function readPages(pdf: PDFDocumentProxy, onProgress: Progress): Promise<Page[]> {
  const pages: Page[] = [];
  for (let number = 1; number <= pdf.numPages; number++) {
    const page = await pdf.getPage(number);
    pages.push(await readPage(page));
    page.cleanup();
    onProgress(number / pdf.numPages);
  }
  return pages;
}

function contentsOf(pages: Page[]): Contents {
  const mime = "application/pdf";
  const blank = pages.filter(({ text }) => !text).length;
  if (blank === pages.length) return { mime, note: phrase("file.scanned") };
  const texts = pages.map(({ text }, index) =>
    pages.length === 1 ? text : `[Page ${index + 1}]\n${text || "(no text)"}`,
  );
  return {
    mime,
    text: storedText(texts.join("\n\n")),
    ...(blank > 0 && { note: phrase("file.blank-pages", { blank, pages: pages.length }) }),
    remarks: [phrase("file.pdf-text", { tables: pages.some(({ hasTable }) => hasTable) })],
  };
}
