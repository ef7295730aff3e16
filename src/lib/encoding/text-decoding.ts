const SAMPLE_BYTES = 4096;

/** The encoding that a byte-order mark, or the zero bytes of unmarked UTF-16, reveal. Else UTF-8. */
export function sniffEncoding(bytes: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  let evenZeros = 0;
  let oddZeros = 0;
  sample.forEach((byte, index) => {
    if (byte !== 0) return;
    if (index % 2 === 0) evenZeros++;
    else oddZeros++;
  });
  const many = sample.length / 8;
  if (oddZeros > many && evenZeros < oddZeros / 8) return "utf-16le";
  if (evenZeros > many && oddZeros < evenZeros / 8) return "utf-16be";
  return "utf-8";
}

/** Text without its byte-order mark. Bytes that are not valid UTF-8 are read as Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = sniffEncoding(bytes);
  if (encoding !== "utf-8") return new TextDecoder(encoding).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}
