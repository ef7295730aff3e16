const HARMLESS_TYPE =
  /^(image\/(png|jpeg|gif|webp|avif|bmp)|(audio|video)\/[\w.-]+|application\/pdf)$/;

/** The bytes under a type that cannot run. As HTML or SVG, their blob: address would be a page of the app's. */
export function inertBlob(bytes: BlobPart, mime: string): Blob {
  return new Blob([bytes], { type: inertType(mime) });
}

export function inertType(mime: string): string {
  return HARMLESS_TYPE.test(mime) ? mime : "text/plain";
}
