import { type Bytes, formatBytes } from "../encoding/bytes";

type Body = ReadableStream<Bytes> | null;

export class OverLimitError extends Error {
  override name = "OverLimitError";
}

/** A body as it arrives. It throws `OverLimitError` as soon as it passes the limit, and is cancelled however the reading ends. */
export async function* chunksOf(body: Body, limitBytes = Infinity): AsyncGenerator<Bytes> {
  if (!body) return;
  const reader = body.getReader();
  try {
    let size = 0;
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      size += next.value.length;
      if (size > limitBytes) throw new OverLimitError(`It is over ${formatBytes(limitBytes)}`);
      yield next.value;
    }
  } finally {
    reader.cancel().catch(() => undefined);
  }
}

/** A whole body, or undefined as soon as it passes the limit. */
export async function readAtMost(
  body: Body,
  limitBytes: number,
  onChunk?: () => void,
): Promise<Bytes | undefined> {
  const chunks: Bytes[] = [];
  try {
    for await (const chunk of chunksOf(body, limitBytes)) {
      onChunk?.();
      chunks.push(chunk);
    }
  } catch (error) {
    if (error instanceof OverLimitError) return undefined;
    throw error;
  }
  return joined(chunks);
}

/** The first bytes of a body, or as many as came before it broke off. */
export async function readStart(body: Body, mostBytes: number): Promise<Bytes> {
  const chunks: Bytes[] = [];
  let size = 0;
  try {
    for await (const chunk of chunksOf(body)) {
      chunks.push(chunk);
      if ((size += chunk.length) >= mostBytes) break;
    }
  } catch {
    // What came is all there is.
  }
  return joined(chunks).subarray(0, mostBytes);
}

function joined(chunks: readonly Bytes[]): Bytes {
  const whole = new Uint8Array(chunks.reduce((size, { length }) => size + length, 0));
  chunks.reduce((offset, chunk) => (whole.set(chunk, offset), offset + chunk.length), 0);
  return whole;
}
