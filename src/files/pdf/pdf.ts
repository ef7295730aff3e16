import type { PDFDocumentProxy, PDFPageProxy } from "pdfjs-dist";
import { getDocument, PDFWorker, VerbosityLevel } from "pdfjs-dist/legacy/build/pdf.mjs";
import { phrase } from "../../domain";
import { callOnce, fail, ok, type Result } from "../../lib";
import { type Contents, LOCKED, NO_READER, type Progress, storedText } from "../contents";
import { addFields, type Annotation, commentsOf } from "./fields";
import { linesOf } from "./lines";
import { layOut } from "./tables";

type Page = ReturnType<typeof layOut>;
type TextContent = Awaited<ReturnType<PDFPageProxy["getTextContent"]>>;

/** The tables that give the letters of CJK fonts. A document fetches only those that it uses. */
const CHARACTER_MAPS = import.meta.glob<string>("../../../node_modules/pdfjs-dist/cmaps/*.bcmap", {
  query: "?url&no-inline",
  import: "default",
  eager: true,
  exhaustive: true,
});

async function fetchBytes(url: string): Promise<Uint8Array> {
  const response = await fetch(url);
  // A static host answers a missing file with index.html.
  if (!response.ok || response.headers.get("content-type")?.includes("text/html"))
    throw new Error(`${url} is missing`);
  return new Uint8Array(await response.arrayBuffer());
}

/** A PDF's text, page by page. pdf.js parses in its worker; only the joining of words is done here. */
export function readPdf(
  file: Blob,
  signal: AbortSignal,
  onProgress: Progress,
): Promise<Result<Contents>> {
  const start = (): Worker =>
    new Worker(new URL("./pdf-worker.ts", import.meta.url), { type: "module" });
  // Without a font's table pdf.js carries on, and leaves out all that is written in that font.
  const missingMaps: string[] = [];

  /** Serves pdf.js from the app's own files. Text needs neither its fonts nor its image decoders. */
  class BundledData {
    async fetch({ filename }: { filename: string }): Promise<Uint8Array> {
      const url = CHARACTER_MAPS[`../../../node_modules/pdfjs-dist/cmaps/${filename}`];
      if (!url) throw new Error(`${filename} is not bundled`);
      return fetchBytes(url).catch((error: unknown) => {
        missingMaps.push(url);
        throw error;
      });
    }
  }

  return callOnce(start, signal, async (_, port) => {
    const task = getDocument({
      data: await file.arrayBuffer(),
      worker: PDFWorker.create({ port, verbosity: VerbosityLevel.ERRORS }),
      verbosity: VerbosityLevel.ERRORS,
      isEvalSupported: false,
      useWorkerFetch: false,
      BinaryDataFactory: BundledData,
    });
    try {
      const pages = await readPages(await task.promise, onProgress);
      return missingMaps.length > 0 ? fail(NO_READER) : ok(contentsOf(pages));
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
