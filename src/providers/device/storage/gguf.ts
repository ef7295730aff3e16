import { fail, ok, type Result } from "../../../lib";
import type { ChatFacts } from "../stored-models";

/** The largest vocabularies take a quarter of this. */
const MOST_HEADER_BYTES = 64 * 1024 * 1024;
const [STRING, ARRAY] = [8, 9];
/** By the number of the type. */
const NUMBER_BYTES = [1, 1, 2, 2, 4, 4, 4, 1, undefined, undefined, 8, 8, 8];

interface Header {
  /** Texts and whole numbers. Lists are passed over. */
  fields: Map<string, string | number>;
  /** Where the last tensor starts, at the earliest. */
  leastBytes: number;
}

/** Throws a `RangeError` where the bytes end too soon or make no sense. */
function parseHeader(buffer: ArrayBuffer): Header {
  const view = new DataView(buffer);
  const decoder = new TextDecoder();
  let at = 8;

  function take(bytes: number): number {
    if (!(at + bytes <= buffer.byteLength)) throw new RangeError("Past the end");
    return (at += bytes) - bytes;
  }
  const u32 = (): number => view.getUint32(take(4), true);
  const u64 = (): number => Number(view.getBigUint64(take(8), true));
  function text(): string {
    const length = u64();
    return decoder.decode(new Uint8Array(buffer, take(length), length));
  }
  function value(type: number): string | number | undefined {
    if (type === STRING) return text();
    if (type === ARRAY) {
      const [inner, count] = [u32(), u64()];
      if (inner === STRING) for (let index = 0; index < count; index++) take(u64());
      else take(count * (NUMBER_BYTES[inner] ?? NaN));
      return undefined;
    }
    const bytes = NUMBER_BYTES[type] ?? NaN;
    return bytes === 4 ? u32() : bytes === 8 ? u64() : view.getUint8(take(bytes));
  }

  const [tensorCount, fieldCount] = [u64(), u64()];
  const fields: Header["fields"] = new Map();
  for (let index = 0; index < fieldCount; index++) {
    const [key, found] = [text(), value(u32())];
    if (found !== undefined) fields.set(key, found);
  }
  let lastOffset = 0;
  for (let index = 0; index < tensorCount; index++) {
    take(u64());
    take(u32() * 8 + 4);
    lastOffset = Math.max(lastOffset, u64());
  }
  return { fields, leastBytes: at + lastOffset };
}

/** What a GGUF file says of its chat model, or why it holds none. Of a split model, it takes the first part. */
export async function readChatFacts(file: File): Promise<Result<ChatFacts>> {
  const start = new Uint8Array(await file.slice(0, 8).arrayBuffer());
  if (String.fromCharCode(...start.subarray(0, 4)) !== "GGUF")
    return fail(`${file.name} is not a GGUF file. Choose a model whose name ends in .gguf.`);
  if (start[4] === 1) return fail(`${file.name} has GGUF’s first format, which no longer runs.`);

  const damaged = fail(`${file.name} is cut short or damaged. Download it again.`);
  let header: Header;
  try {
    header = parseHeader(await file.slice(0, MOST_HEADER_BYTES).arrayBuffer());
  } catch (error) {
    if (error instanceof RangeError) return damaged;
    throw error;
  }
  const { fields, leastBytes } = header;
  if (file.size < leastBytes) return damaged;

  const architecture = fields.get("general.architecture");
  const mostTokens = fields.get(`${architecture}.context_length`);
  const isChat =
    (fields.get("general.type") ?? "model") === "model" &&
    fields.get(`${architecture}.attention.causal`) !== 0;
  if (typeof mostTokens !== "number" || !isChat)
    return fail(
      `${file.name} holds no chat model. It may be an embedding model, an adapter or a projector for images.`,
    );
  const template = ["tokenizer.chat_template", "tokenizer.chat_template.tool_use"]
    .map((key) => fields.get(key) ?? "")
    .join();
  return ok({
    mostTokens,
    tools: /\btools\b/.test(template),
    thinks: template.includes("enable_thinking"),
  });
}

const PART = /-(\d{5})-of-(\d{5})(?=\.gguf$)/i;

/** The names of all the parts of the model that this file belongs to. */
export function partsOf(name: string): string[] {
  const total = PART.exec(name)?.[2];
  if (!Number(total)) return [name];
  return Array.from({ length: Number(total) }, (_, index) =>
    name.replace(PART, `-${String(index + 1).padStart(5, "0")}-of-${total}`),
  );
}

/** A model's name, from that of its file. */
export function nameOfModel(fileName: string): string {
  return fileName.replace(PART, "").replace(/\.gguf$/i, "");
}
