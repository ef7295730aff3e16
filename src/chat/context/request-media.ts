import type { FilePart, TextPart } from "../../domain";
import { base64Of } from "../../lib";
import type { ModelInfo, RequestFile, RequestImage } from "../../providers";

/** What providers take within one request, once it has grown by a third as base64. */
const WHOLE_FILE_BYTES = 20_000_000;
const MOST_PAGE_IMAGES = 20;

export function isRecording({ mime }: FilePart): boolean {
  return mime.startsWith("audio/");
}

/** Whether a model is to get a PDF's pages and not its text: a scan has no text, and for any other the user chose so. */
function goesAsPages({ mime, textId, reading }: FilePart): boolean {
  return mime === "application/pdf" && (textId === undefined || reading === "pages");
}

/** Whether the recording itself goes to the model. One that is not known to hear gets a transcript if there is one. */
export function isHeard(file: FilePart, model: ModelInfo | undefined): boolean {
  return isRecording(file) && file.size <= WHOLE_FILE_BYTES && (model?.audio ?? !file.textId);
}

/**
 * A recording as audio, or a PDF whole or as images of its pages. Undefined where the model gets the
 * file's text instead, if it has any.
 */
export async function mediaForModel(
  getFile: (id: string) => Promise<Blob | undefined>,
  file: FilePart,
  model: ModelInfo | undefined,
): Promise<(TextPart | RequestImage | RequestFile)[] | undefined> {
  const { name, mime, size, fileId } = file;
  const isWhole =
    isHeard(file, model) || (goesAsPages(file) && model?.pdf && size <= WHOLE_FILE_BYTES);
  if (!isWhole && !(goesAsPages(file) && model?.vision !== false)) return undefined;
  const blob = await getFile(fileId).catch(() => undefined);
  if (!blob) return undefined;
  const heading = (words: string): TextPart => ({
    type: "text",
    text: `[The file ${JSON.stringify(name)}${words}:]`,
  });
  if (isWhole) return [heading(""), { type: "file", name, mime, base64: await base64Of(blob) }];

  const drawn = await pagesOf(fileId, blob);
  if (!drawn) return undefined;
  const { images, pages } = drawn;
  const shown =
    images.length < pages
      ? `, only the first ${images.length} of its ${pages} pages`
      : ", page by page";
  return [heading(shown), ...images];
}

interface Pages {
  images: RequestImage[];
  pages: number;
}

/** By the file's id, latest last. Every request of a chat would otherwise draw them again. */
const drawnPages = new Map<string, Pages>();
const MOST_KEPT_FILES = 8;

async function pagesOf(fileId: string, blob: Blob): Promise<Pages | undefined> {
  let drawn = drawnPages.get(fileId);
  if (!drawn) {
    const made = await (
      await import("../../files/pdf/page-images")
    ).drawPages(blob, MOST_PAGE_IMAGES);
    if (!made) return undefined;
    const images = made.images.map(async (image): Promise<RequestImage> => ({
      type: "image",
      mime: image.type,
      base64: await base64Of(image),
    }));
    drawn = { pages: made.pages, images: await Promise.all(images) };
  }
  drawnPages.delete(fileId);
  drawnPages.set(fileId, drawn);
  for (const id of [...drawnPages.keys()].slice(0, -MOST_KEPT_FILES)) drawnPages.delete(id);
  return drawn;
}
