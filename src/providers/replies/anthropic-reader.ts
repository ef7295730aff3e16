import type { Source, Step } from "../../domain";
import { isObject, type JsonObject, parseJson } from "../../lib";
import type { Finish } from "../contract";
import type { ChunkReader } from "../protocols/adapter";
import { numberIn, objectIn, objectsIn, textIn, textsIn } from "../requests/wire";
import { ReplyWriter } from "./reply-writer";
import { outputIn, pageIn, pagesIn } from "./shared-fields";

const REASONS: Record<string, Finish | "paused"> = {
  end_turn: "stop",
  stop_sequence: "stop",

  pause_turn: "paused",
  max_tokens: "length",
  model_context_window_exceeded: "length",
  refusal: "refusal",
};

/** A content block while it streams. */
interface Block {
  start: JsonObject;
  /** Unset for text that has not begun. */
  part?: number;
  /** Its text, its signature or the JSON of its input. */
  content: string;
  citations: JsonObject[];
}

export function readAnthropicChunks(writer: ReplyWriter): ChunkReader {
  const blocks = new Map<unknown, Block>();
  /** The calls of the server's own tools, by id. A result may come in the request after a pause. */
  const uses = new Map<unknown, { part: number; use: JsonObject }>();
  /** By text part: the spans that were blocks of their own, with the citations that go back on them. */
  const cited = new Map<number, JsonObject[]>();
  let counts: Record<string, number> = {};

  function addUsage(usage: unknown): void {
    if (!isObject(usage)) return;
    for (const [name, value] of Object.entries({ ...usage, ...objectIn(usage.server_tool_use) }))
      counts[name] = numberIn(value) ?? counts[name] ?? 0;
    const { cache_read_input_tokens: cacheRead, cache_creation_input_tokens: cacheWrite } = counts;
    const input = (counts.input_tokens ?? 0) + (cacheRead ?? 0) + (cacheWrite ?? 0);
    const searches = counts.web_search_requests || undefined;
    writer.usage = { input, output: counts.output_tokens ?? 0, cacheRead, cacheWrite, searches };
  }

  function startBlock(index: unknown, start: JsonObject): void {
    const block: Block = { start, content: "", citations: objectsIn(start.citations) };
    blocks.set(index, block);
    if (start.type !== "text") {
      const part = (block.part = writer.newPart());
      if (start.type === "redacted_thinking")
        writer.write("reasoning", part, "", { redacted: start.data });
      if (start.type === "tool_use")
        writer.call(part, { id: textIn(start.id), name: textIn(start.name), args: "" });
      if (isServerUse(start)) writer.step(part, stepOf(start));
      if (start.tool_use_id) addResult(part, start);
    }
    addDelta(index, start);
  }

  /** The result is shown on its call's step, and kept in a part of its own so that it goes back in its place. */
  function addResult(part: number, result: JsonObject): void {
    const asked = uses.get(result.tool_use_id);
    const step = stepOf(asked?.use ?? { name: result.type }, result);
    if (asked) {
      writer.step(asked.part, step);
      writer.write("reasoning", part, "", { block: result });
    } else writer.step(part, step, { block: result });
    for (const { file_id: id } of objectsIn(objectIn(result.content).content)) {
      const path = `files/${encodeURIComponent(textIn(id))}`;
      if (id) writer.downloads.push({ path: `${path}/content`, aboutPath: path, name: textIn(id) });
    }
  }

  function addDelta(index: unknown, delta: JsonObject): void {
    const block = blocks.get(index) ?? { start: {}, content: "", citations: [] };
    block.content += textIn(delta.text ?? delta.partial_json ?? delta.signature);
    if (isObject(delta.citation)) block.citations.push(delta.citation);
    if (delta.text) block.part = writer.append("text", textIn(delta.text));
    if (block.part === undefined) return;
    if (delta.thinking) writer.write("reasoning", block.part, textIn(delta.thinking));
    if (delta.signature) writer.write("reasoning", block.part, "", { signature: block.content });
    if (delta.partial_json && block.start.type === "tool_use")
      writer.call(block.part, { args: textIn(delta.partial_json) });
  }

  function stopBlock({ start, part, content, citations }: Block): void {
    if (part === undefined) return;
    if (isServerUse(start)) {
      const use = { ...start, input: parseJson(content) ?? start.input };
      uses.set(start.id, { part, use });
      writer.step(part, stepOf(use), { block: use });
    } else if (citations.length > 0) {
      const end = writer.texts.get(part)?.length ?? 0;
      const span = { start: end - content.length, end };
      // Those of a document name it by its place in one request, so they cannot go back.
      const signed = citations.filter((citation) => citation.encrypted_index);
      if (signed.length > 0)
        cited.set(part, [...(cited.get(part) ?? []), { ...span, citations: signed }]);
      const added = citations.map((citation) => ({ ...span, source: sourceOf(citation) }));
      writer.cite(part, added, cited.has(part) ? { cited: cited.get(part) } : undefined);
    }
  }

  return {
    read(chunk) {
      switch (chunk.type) {
        case "content_block_delta":
          return addDelta(chunk.index, objectIn(chunk.delta));
        case "content_block_start":
          return startBlock(chunk.index, objectIn(chunk.content_block));
        case "content_block_stop": {
          const block = blocks.get(chunk.index);
          return block && stopBlock(block);
        }
        case "message_start":
          counts = {};
          return addUsage(objectIn(chunk.message).usage);
        case "message_delta": {
          const reason = textIn(objectIn(chunk.delta).stop_reason);
          if (reason) writer.endWith(reason, REASONS);
          return addUsage(chunk.usage);
        }
        case "message_stop":
          writer.complete = writer.closed = true;
          return;
        default:
          if (chunk.error) writer.error = chunk;
      }
    },
  };
}

function isServerUse({ type }: JsonObject): boolean {
  return textIn(type).endsWith("_tool_use");
}

function sourceOf(citation: JsonObject): Source {
  if (citation.url) return pageIn(citation);
  const fileName = textIn(citation.document_title) || undefined;
  return { ...pageIn(citation), fileName, page: numberIn(citation.start_page_number) };
}

function stepOf(use: JsonObject, result: JsonObject = {}): Step {
  const [name, input, content] = [textIn(use.name), objectIn(use.input), objectIn(result.content)];
  const error = textIn(content.error_code) || undefined;
  if (name.startsWith("web_search"))
    return {
      action: "search",
      queries: textsIn([input.query]),
      sources: pagesIn(result.content),
      error,
    };
  if (name.startsWith("web_fetch")) {
    const page = { url: content.url ?? input.url, title: objectIn(content.content).title };
    return { action: "read", sources: pagesIn([page]), error };
  }
  const output = outputIn(content.stdout, content.stderr, content.text);
  if (!name.includes("code_execution")) return { action: name, output, error };
  return {
    action: "code",
    code: textIn(input.code ?? input.file_text ?? input.command),
    output,
    error,
  };
}
