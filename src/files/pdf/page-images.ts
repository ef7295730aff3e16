import type { PDFPageProxy } from "pdfjs-dist";
import { withPdf } from "./open-pdf";

/** Small print stays legible, and no provider scales the page down again. */
const EDGE_PX = 1568;
const JPEG_QUALITY = 0.85;
const TIMEOUT_MS = 2 * 60_000;

/** The first pages of a PDF as images, and how many it has. Undefined if they cannot all be drawn. */
export function drawPages(
  file: Blob,
  most: number,
): Promise<{ images: Blob[]; pages: number } | undefined> {
  return withPdf(file, AbortSignal.timeout(TIMEOUT_MS), async (opening, isWhole) => {
    const pdf = await opening;
    const images: Blob[] = [];
    for (let number = 1; number <= Math.min(most, pdf.numPages); number++)
      images.push(await draw(await pdf.getPage(number)));
    return isWhole() ? { images, pages: pdf.numPages } : undefined;
  }).catch(() => undefined);
}

async function draw(page: PDFPageProxy): Promise<Blob> {
  const { width, height } = page.getViewport({ scale: 1 });
  const viewport = page.getViewport({ scale: EDGE_PX / Math.max(width, height) });
  const canvas = Object.assign(document.createElement("canvas"), {
    width: Math.ceil(viewport.width),
    height: Math.ceil(viewport.height),
  });
  // Drawing for the screen waits for animation frames, which a hidden tab does not get.
  await page.render({ canvas, viewport, intent: "print" }).promise;
  page.cleanup();
  const image = await new Promise<Blob | null>((resolve) =>
    canvas.toBlob(resolve, "image/jpeg", JPEG_QUALITY),
  );
  if (!image) throw new Error(`Page ${page.pageNumber} could not be encoded`);
  return image;
}
