import type { Dialect, Usage } from "../../domain";
import { isObject, type JsonObject } from "../../lib";
import type { Finish } from "../contract";
import type { ChunkReader } from "../protocols/adapter";
import { numberIn, objectIn, objectsIn, textIn } from "../requests/wire";
import { collectCalls } from "./openai-chat-calls";
import { collectSources } from "./openai-chat-sources";
import { statedCostUsd } from "./shared-fields";

import type { ReplyWriter } from "./reply-writer";
import { splitThinkTags } from "./think-tags";

const REASONS: Record<string, Finish> = {
  stop: "stop",
  eos: "stop",
  eos_token: "stop",
  end_turn: "stop",
  stop_sequence: "stop",
  complete: "stop",
  max_tokens: "length",
  model_context_window_exceeded: "length",
  length: "length",
  model_length: "length",
  content_filter: "refusal",
  sensitive: "refusal",
};

export function readChatChunks(writer: ReplyWriter, dialect: Dialect): ChunkReader {
  const content = splitThinkTags(writer);
  const addCall = collectCalls(writer);
  const found = collectSources(writer);
  const details: JsonObject[] = [];
  let reasoningPart: number | undefined;
  let refused = false;

  /** The first part notes the field that reasoning came in, so that it can go back in the same. */
  function reason(text: string, field?: string): void {
    if (!text) return;
    content.settle();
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
    for (const image of objectsIn(delta.images))
      writer.imageAt(textIn(objectIn(image.image_url).url));
    for (const call of objectsIn(delta.tool_calls)) addCall(call);
  }

  return {
    read(chunk) {
      const choice = objectIn(Array.isArray(chunk.choices) ? chunk.choices[0] : undefined);
      // A server that ignores `stream` sends one whole `message`.
      const delta = objectIn(choice.delta ?? choice.message);
      found.read(chunk, delta);
      readDelta(delta);
      const usage = chunk.usage ?? choice.usage ?? objectIn(chunk.x_groq).usage;
      if (isObject(usage)) writer.usage = usageOf(usage, dialect);
      const reason = textIn(choice.finish_reason);
      if (reason) writer.endWith(reason, REASONS);
      if (usage && !choice.delta && writer.bytes > 0) writer.complete = true;
      if (chunk.error || chunk.object === "error") writer.error = chunk;
      else if (choice.error || reason === "error") writer.error = choice;
    },
    end() {
      if (refused && writer.reason !== "length") writer.reason = "refusal";
      content.end();
      found.end();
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

function usageOf(usage: JsonObject, dialect: Dialect): Usage {
  const prompt = objectIn(usage.prompt_tokens_details);
  const reasoning = numberIn(objectIn(usage.completion_tokens_details).reasoning_tokens) ?? 0;

  return {
    input: numberIn(usage.prompt_tokens) ?? 0,
    output:
      (numberIn(usage.completion_tokens) ?? 0) + (dialect.reasoningCountedApart ? reasoning : 0),
    cacheRead: numberIn(prompt.cached_tokens) ?? numberIn(usage.prompt_cache_hit_tokens),
    cacheWrite: numberIn(prompt.cache_write_tokens),
    searches: numberIn(objectIn(usage.server_tool_use_details).web_search_requests) || undefined,
    costUsd: statedCostUsd(usage),
  };
}
