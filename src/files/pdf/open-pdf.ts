import type { PDFDocumentProxy } from "pdfjs-dist";
import { getDocument, PDFWorker, VerbosityLevel } from "pdfjs-dist/legacy/build/pdf.mjs";
import { callOnce } from "../../lib";

/**
 * The tables that give the letters of CJK fonts, and the decoders for the images of scans. A document
 * fetches only those that it uses.
 */
const BUNDLED = import.meta.glob<string>(
  [
    "../../../node_modules/pdfjs-dist/cmaps/*.bcmap",
    "../../../node_modules/pdfjs-dist/wasm/{jbig2,openjpeg}.wasm",
  ],
  { query: "?url&no-inline", import: "default", eager: true, exhaustive: true },
);

async function fetchBytes(url: string): Promise<Uint8Array> {
  const response = await fetch(url);
  // A static host answers a missing file with index.html.
  if (!response.ok || response.headers.get("content-type")?.includes("text/html"))
    throw new Error(`${url} is missing`);
  return new Uint8Array(await response.arrayBuffer());
}

/**
 * Opens a PDF in a worker that ends with the work. Without a font's table or an image's decoder pdf.js
 * carries on and leaves out what needs it, which `isWhole` tells afterwards.
 */
export function withPdf<T>(
  file: Blob,
  signal: AbortSignal,
  work: (opening: Promise<PDFDocumentProxy>, isWhole: () => boolean) => Promise<T>,
): Promise<T> {
  const start = (): Worker =>
    new Worker(new URL("./pdf-worker.ts", import.meta.url), { type: "module" });
  let isWhole = true;

  /** Serves pdf.js from the app's own files. */
  class BundledData {
    async fetch({ filename }: { filename: string }): Promise<Uint8Array> {
      const url = Object.entries(BUNDLED).find(([path]) => path.endsWith(`/${filename}`))?.[1];
      if (!url) throw new Error(`${filename} is not bundled`);
      return fetchBytes(url).catch((error: unknown) => {
        isWhole = false;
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
    return work(task.promise, () => isWhole);
  });
}
