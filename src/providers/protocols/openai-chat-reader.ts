import type { Dialect, Usage } from "../../domain";
import { isObject, type JsonObject } from "../../lib";
import type { Finish } from "../contract";
import { numberIn, objectIn, objectsIn, textIn } from "../requests/wire";
import type { ChunkReader } from "./adapter";
import type { ReplyWriter } from "./reply-writer";
import { splitThinkTags } from "./think-tags";

const REASONS: Record<string, Finish> = {
  length: "length",
  model_length: "length",
  content_filter: "refusal",
  sensitive: "refusal",
};
const XAI_TICKS_PER_USD = 1e10;

export function readChatChunks(writer: ReplyWriter, dialect: Dialect): ChunkReader {
  const content = splitThinkTags(writer);
  const addCall = collectCalls(writer);
  const details: JsonObject[] = [];
  let reasoningPart: number | undefined;
  let refused = false;

  /** The first part notes the field that reasoning came in, so that it can go back in the same. */
  function reason(text: string, field?: string): void {
    if (!text) return;
    const data = reasoningPart === undefined && field ? { field } : undefined;
    const part = writer.append("reasoning", text, data);
    reasoningPart ??= part;
  }

  function readDelta(delta: JsonObject): void {
    const fragments = objectsIn(delta.reasoning_details);
    for (const fragment of fragments) addDetail(details, fragment);
    if (delta.reasoning_content) reason(textIn(delta.reasoning_content), "reasoning_content");
    else if (delta.reasoning) reason(textIn(delta.reasoning), "reasoning");
    else for (const { text, summary } of fragments) reason(textIn(text) || textIn(summary));

    if (delta.content && typeof delta.content === "string") content.add(delta.content);
    for (const part of objectsIn(delta.content)) {
      for (const thought of objectsIn(part.thinking)) reason(textIn(thought.text));
      if (part.text) content.add(textIn(part.text));
    }
    if (delta.refusal) {
      refused = true;
      writer.append("text", textIn(delta.refusal));
    }
    for (const image of objectsIn(delta.images)) {
      const url = textIn(objectIn(image.image_url).url);
      const [prefix, mime] = /^data:(image\/[\w.+-]+);base64,/.exec(url) ?? [];
      if (prefix && mime) writer.image(mime, url.slice(prefix.length));
    }
    for (const call of objectsIn(delta.tool_calls)) addCall(call);
  }

  return {
    read(chunk) {
      const choice = objectIn(Array.isArray(chunk.choices) ? chunk.choices[0] : undefined);
      // A server that ignores `stream` sends one whole `message`.
      readDelta(objectIn(choice.delta ?? choice.message));
      const usage = chunk.usage ?? choice.usage;
      if (isObject(usage)) writer.usage = usageOf(usage, dialect);
      const reason = textIn(choice.finish_reason);
      if (reason) writer.reason = REASONS[reason] ?? "stop";
      if (reason || (usage && !choice.delta && writer.bytes > 0)) writer.complete = true;
      if (chunk.error || chunk.object === "error") writer.error = chunk;
      else if (choice.error || reason === "error") writer.error = choice;
    },
    end() {
      if (refused && writer.reason !== "length") writer.reason = "refusal";
      content.end();
      if (details.length > 0)
        writer.write("reasoning", reasoningPart ?? writer.newPart(), "", {
          reasoningDetails: details,
        });
    },
  };
}

/** Fragments of one entry share a type and index. Their text is joined, and the signature comes late. */
function addDetail(details: JsonObject[], fragment: JsonObject): void {
  const last = details.at(-1);
  const continues = last && last.type === fragment.type && last.index === fragment.index;
  if (!continues || fragment.data) return void details.push({ ...fragment });
  for (const [key, value] of Object.entries(fragment)) {
    if (key === "text" || key === "summary") last[key] = textIn(last[key]) + textIn(value);
    else if (value) last[key] = value;
  }
}

/** Deltas may lack an index or id, reuse an index for a new call, or repeat the id and name. */
function collectCalls(writer: ReplyWriter): (delta: JsonObject) => void {
  const calls: { part: number; index: unknown; id: string; name: string }[] = [];
  return (delta) => {
    const fn = objectIn(delta.function);
    const [id, name, index] = [textIn(delta.id), textIn(fn.name), numberIn(delta.index)];
    let call = calls.findLast((known) => index === undefined || known.index === index);
    const hasOtherId = id !== "" && call?.id !== "" && call?.id !== id;
    if (hasOtherId && (name || index === undefined)) call = calls.find((known) => known.id === id);
    else if (index === undefined && !id && name) call = undefined;
    if (!call) calls.push((call = { part: writer.newPart(), index, id: "", name: "" }));
    call.id ||= id;
    call.name ||= name;
    const args = isObject(fn.arguments) ? JSON.stringify(fn.arguments) : textIn(fn.arguments);
    writer.call(call.part, { id: call.id || undefined, name: call.name || undefined, args });
  };
}

function usageOf(usage: JsonObject, dialect: Dialect): Usage {
  const prompt = objectIn(usage.prompt_tokens_details);
  const reasoning = numberIn(objectIn(usage.completion_tokens_details).reasoning_tokens) ?? 0;
  const ticks = numberIn(usage.cost_in_usd_ticks);
  return {
    input: numberIn(usage.prompt_tokens) ?? 0,
    output:
      (numberIn(usage.completion_tokens) ?? 0) + (dialect.reasoningCountedApart ? reasoning : 0),
    cacheRead: numberIn(prompt.cached_tokens) ?? numberIn(usage.prompt_cache_hit_tokens),
    cacheWrite: numberIn(prompt.cache_write_tokens),
    costUsd:
      numberIn(usage.cost) ??
      numberIn(objectIn(usage.cost).total_cost) ??
      (ticks === undefined ? undefined : ticks / XAI_TICKS_PER_USD),
  };
}
