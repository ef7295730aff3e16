import { imageTypeOf, toBase64 } from "../../../lib";

/** Whatever `image()` was given, as a data: URL. */
export async function imageDataUrl(source: unknown): Promise<string> {
  if (typeof source === "string" && source.startsWith("data:image/")) return source;
  const bytes = new Uint8Array(await (await blobOf(await source)).arrayBuffer());
  const type = imageTypeOf(bytes);
  if (!type)
    throw new TypeError(
      "image() takes a data: URL, SVG text, an OffscreenCanvas, or a PNG, JPEG, GIF or WebP as " +
        "bytes, a Blob or a Response. For an address, write image(await fetch(url)).",
    );
  return `data:${type};base64,${toBase64(bytes)}`;
}

async function blobOf(source: unknown): Promise<Blob> {
  if (source instanceof Response) return source.blob();
  if (source instanceof Object && "convertToBlob" in source)
    return (source as OffscreenCanvas).convertToBlob();
  // Without its namespace, SVG does not show as an image.
  if (typeof source === "string" && !source.includes("xmlns="))
    return new Blob([source.replace("<svg", '<svg xmlns="http://www.w3.org/2000/svg"')]);
  return new Blob([source as BlobPart]);
}
