import { phrase } from "../domain";
import { fail, ok, type Result } from "../lib";
import { type Contents, forTools, type Progress } from "./contents";

const LONGEST_SIDE_PX = 2048;
/** In base64 this stays under 5 MB, the lowest limit among the providers. */
const LARGEST_BYTES = 3.5 * 1024 * 1024;
/** A small PNG can unpack to gigabytes. */
const MOST_PIXELS = 200_000_000;
const JPEG_QUALITIES = [0.9, 0.75, 0.5, 0.3];
const METADATA_BYTES = 64 * 1024;

/** An image as PNG or JPEG, which every provider takes, upright and within their limits. */
export async function readImage(
  file: File,
  mime: string,
  onProgress: Progress,
): Promise<Result<Contents>> {
  const head = await file.slice(0, METADATA_BYTES).arrayBuffer();
  if (mime === "image/png" && pngPixels(head) > MOST_PIXELS)
    return fail(
      `has more than ${MOST_PIXELS / 1e6} million pixels. Make it smaller and attach it again.`,
    );

  const bitmap = await createImageBitmap(file.slice(0, file.size, mime)).catch(() => undefined);
  if (!bitmap)
    return mime === "image/heic" || mime === "image/tiff"
      ? ok({ ...forTools(), remarks: [phrase("file.unread-image")] })
      : fail("is a damaged image, which cannot be read. Save it again as JPEG or PNG.");
  onProgress(0.5);
  const scale = Math.min(1, LONGEST_SIDE_PX / Math.max(bitmap.width, bitmap.height));
  const width = Math.max(1, Math.round(bitmap.width * scale));
  const height = Math.max(1, Math.round(bitmap.height * scale));

  // Exif holds the rotation, which providers ignore, and often the place where a photo was taken.
  const hasExif = /Exif\0\0|eXIf/.test(new TextDecoder("latin1").decode(head));
  const accepted = mime === "image/png" || mime === "image/jpeg";
  if (accepted && scale === 1 && file.size <= LARGEST_BYTES && !hasExif)
    return ok({ mime, width, height });

  const converted = await encode(bitmap, width, height, /jpeg|heic/.test(mime));
  return ok({ mime: converted.type, converted, width, height });
}

function pngPixels(head: ArrayBuffer): number {
  const view = new DataView(head);
  return head.byteLength < 24 ? 0 : view.getUint32(16) * view.getUint32(20);
}

/** PNG keeps the text of a screenshot sharp, so it is tried first for all but photos. */
async function encode(
  bitmap: ImageBitmap,
  width: number,
  height: number,
  photo: boolean,
): Promise<Blob> {
  const canvas = new OffscreenCanvas(width, height);
  const context = canvas.getContext("2d");
  if (!context) throw new Error("This browser cannot draw images in the background");
  context.imageSmoothingQuality = "high";
  context.drawImage(bitmap, 0, 0, width, height);
  const png = photo ? undefined : await canvas.convertToBlob({ type: "image/png" });
  if (png && png.size <= LARGEST_BYTES) return png;

  // JPEG has no transparency, and would turn it black.
  context.globalCompositeOperation = "destination-over";
  context.fillStyle = "white";
  context.fillRect(0, 0, width, height);
  for (const quality of JPEG_QUALITIES) {
    const jpeg = await canvas.convertToBlob({ type: "image/jpeg", quality });
    if (jpeg.size <= LARGEST_BYTES) return jpeg;
  }
  throw new Error("It could not be made small enough");
}
