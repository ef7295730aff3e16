const SIGNATURES: [RegExp, string][] = [
  [/^.PNG/s, "image/png"],
  [/^\xff\xd8\xff/, "image/jpeg"],
  [/^GIF8/, "image/gif"],
  [/^RIFF.{4}WEBP/s, "image/webp"],
  [/^.{4}ftypavif/s, "image/avif"],
  [/^BM/, "image/bmp"],
  [/<svg[\s>]/, "image/svg+xml"],
];
const SNIFFED_BYTES = 1024;

/** The media type of the image that the bytes start like, if any. */
export function imageTypeOf(bytes: Uint8Array): string | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, SNIFFED_BYTES));
  return SIGNATURES.find(([signature]) => signature.test(head))?.[1];
}
