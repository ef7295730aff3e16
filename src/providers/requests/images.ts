import type { ImageLimits, Protocol } from "../../domain";
import { base64Of, fromBase64 } from "../../lib";
import type { RequestImage, Turn } from "../contract";
import type { Connection } from "../setup/connection";

const COMMON_LIMITS: Required<ImageLimits> = {
  edgePx: Infinity,
  bytes: 20_000_000,
  totalBytes: Infinity,
  otherTypes: ["image/webp", "image/gif"],
};
const PROTOCOL_LIMITS: Partial<Record<Protocol, ImageLimits>> = {
  anthropic: { edgePx: 1568, bytes: 5_000_000, totalBytes: 28_000_000 },
  gemini: { bytes: 7_000_000, otherTypes: ["image/webp"] },
};
/** A smaller image would be of no use, so the provider is left to refuse the request. */
const LEAST_SHARE_BYTES = 50_000;
const JPEG_QUALITY = 0.88;
const SHRINK_FACTOR = 0.75;

/** The turns with each image within the provider's limits. */
export async function fitImages(
  turns: readonly Turn[],
  { protocol, preset }: Connection,
): Promise<Turn[]> {
  const limits = { ...COMMON_LIMITS, ...PROTOCOL_LIMITS[protocol], ...preset?.images };
  const sizes = turns
    .flatMap((turn) =>
      turn.role === "user"
        ? turn.parts
        : turn.parts.flatMap((part) => (part.type === "call" && part.result.images) || []),
    )
    .flatMap((part) => (part.type === "image" ? part.base64.length : []));
  limits.bytes = Math.min(limits.bytes, largestShare(sizes, limits.totalBytes));
  const fitted: Turn[] = [];
  for (const turn of turns) {
    if (turn.role === "assistant") {
      const said: typeof turn.parts = [];
      for (const part of turn.parts) {
        const images: RequestImage[] = [];
        for (const image of (part.type === "call" && part.result.images) || [])
          images.push(await fit(image, limits));
        said.push(
          part.type === "call" && images.length > 0
            ? { ...part, result: { ...part.result, images } }
            : part,
        );
      }
      fitted.push({ ...turn, parts: said });
      continue;
    }
    const parts: typeof turn.parts = [];
    for (const part of turn.parts)
      parts.push(part.type === "image" ? await fit(part, limits) : part);
    fitted.push({ ...turn, parts });
  }
  return fitted;
}

/** The size to which the larger images must shrink for all to fit, while the smaller stay whole. */
function largestShare(sizes: readonly number[], totalBytes: number): number {
  let left = totalBytes;
  for (const [index, size] of sizes.toSorted((a, b) => a - b).entries()) {
    const share = left / (sizes.length - index);
    if (size > share) return Math.max(share, LEAST_SHARE_BYTES);
    left -= size;
  }
  return Infinity;
}

/** An image that the browser cannot decode goes as it is, for the provider to judge. */
async function fit(
  image: RequestImage,
  { edgePx, bytes, otherTypes }: Required<ImageLimits>,
): Promise<RequestImage> {
  const acceptable =
    ["image/png", "image/jpeg", ...otherTypes].includes(image.mime) && image.base64.length <= bytes;
  if (acceptable && edgePx === Infinity) return image;
  let bitmap: ImageBitmap;
  try {
    bitmap = await createImageBitmap(new Blob([fromBase64(image.base64)], { type: image.mime }));
  } catch {
    return image;
  }
  try {
    let scale = Math.min(1, edgePx / Math.max(bitmap.width, bitmap.height));
    if (acceptable && scale === 1) return image;
    let result = await encode(
      bitmap,
      scale,
      image.mime === "image/png" ? image.mime : "image/jpeg",
    );
    for (; result.base64.length > bytes; scale *= SHRINK_FACTOR)
      result = await encode(bitmap, scale, "image/jpeg");
    return result;
  } finally {
    bitmap.close();
  }
}

async function encode(bitmap: ImageBitmap, scale: number, mime: string): Promise<RequestImage> {
  const side = (px: number): number => Math.max(1, Math.round(px * scale));
  const canvas = new OffscreenCanvas(side(bitmap.width), side(bitmap.height));
  const context = canvas.getContext("2d");
  if (!context) throw new Error("The browser gave no canvas to scale an image on");
  if (mime === "image/jpeg") {
    context.fillStyle = "white";
    context.fillRect(0, 0, canvas.width, canvas.height);
  }
  context.imageSmoothingQuality = "high";
  context.drawImage(bitmap, 0, 0, canvas.width, canvas.height);
  const blob = await canvas.convertToBlob({ type: mime, quality: JPEG_QUALITY });
  return { type: "image", mime, base64: await base64Of(blob) };
}
