import { type Bytes, sniffEncoding } from "../../lib";

const META_SAMPLE_BYTES = 2048;

/** The encoding that a body's first bytes or its content type state, if it is a known one. */
function statedEncoding(first: Bytes, contentType: string): string | undefined {
  const sniffed = sniffEncoding(first);
  if (sniffed !== "utf-8" || (first[0] === 0xef && first[1] === 0xbb)) return sniffed;
  const start = String.fromCharCode(...first.subarray(0, META_SAMPLE_BYTES));
  const meta = contentType.includes("html") ? /<meta[^>]+charset\s*=[^>]+/i.exec(start)?.[0] : "";
  const label = /charset\s*=\s*["']?([\w-]+)/i.exec(`${contentType} ${meta ?? ""}`)?.[1];
  try {
    return label && new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

/** A body as text, piece by piece. With no stated encoding it is UTF-8, or failing that Windows-1252. */
export async function* bodyText(
  body: AsyncIterable<Bytes> | Iterable<Bytes>,
  contentType: string,
): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  for await (const chunk of body) {
    if (!decoder) {
      const stated = statedEncoding(chunk, contentType);
      decoder = new TextDecoder(stated ?? "utf-8", { fatal: !stated });
    }
    let text: string;
    try {
      text = decoder.decode(chunk, { stream: true });
    } catch {
      decoder = new TextDecoder("windows-1252");
      text = decoder.decode(chunk);
    }
    if (text) yield text;
  }
}

export async function wholeText(body: Blob, contentType: string): Promise<string> {
  let text = "";
  for await (const piece of bodyText([new Uint8Array(await body.arrayBuffer())], contentType))
    text += piece;
  return text;
}
