import type {
  Base64ImageSource,
  ContentBlockParam,
  DocumentBlockParam,
  ImageBlockParam,
  TextBlockParam,
  TextCitationParam,
} from "@anthropic-ai/sdk/resources/messages";
import { isObject, type JsonObject } from "../../lib";
import type { RequestImage, Turn } from "../contract";
import { numberIn, objectsIn, textIn } from "../requests/wire";
import type { Outgoing } from "./adapter";
import {
  addBlocks,
  callIds,
  IMAGE_NOTE,
  isOwn,
  ownData,
  resultText,
  type UserPart,
} from "./history";

export interface AnthropicMessage {
  role: "user" | "assistant";
  blocks: ContentBlockParam[];
}

export function anthropicMessages(request: Outgoing): AnthropicMessage[] {
  const messages: AnthropicMessage[] = [];
  const idOf = callIds(/^[\w-]{1,64}$/);
  const isPaired = pairedBlocks(request);

  for (const turn of request.turns) {
    if (turn.role === "user") {
      addBlocks(messages, "user", turn.parts.flatMap(userBlocks));
      continue;
    }
    const results: ContentBlockParam[] = [];
    const blocks = turn.parts.flatMap((part): ContentBlockParam[] => {
      const { signature, redacted, block, cited } = ownData(part, isOwn(turn, request));
      if (part.type === "text") return citedText(part.text, objectsIn(cited));
      if (part.type === "image") return text(IMAGE_NOTE);
      if (part.type === "reasoning") {
        if (isObject(block))
          return isPaired(block) ? [{ ...block } as unknown as ContentBlockParam] : [];
        if (redacted) return [{ type: "redacted_thinking", data: textIn(redacted) }];
        return signature
          ? [{ type: "thinking", thinking: part.text, signature: textIn(signature) }]
          : [];
      }
      const [id, words, images = []] = [idOf(part), resultText(part), part.result.images];
      results.push({
        type: "tool_result",
        tool_use_id: id,
        content: images.length > 0 ? [...text(words), ...images.map(image)] : words,
        is_error: part.result.ok ? undefined : true,
      });
      return [{ type: "tool_use", id, name: part.name, input: part.args }];
    });
    // A message may not end in thinking, as one that was stopped early does.
    while (blocks.at(-1)?.type.endsWith("thinking")) blocks.pop();
    addBlocks(messages, "assistant", blocks);
    addBlocks(messages, "user", results);
  }
  return messages;
}

/**
 * Says whether a block of the server's own tools may go back: a call needs its result, and a result
 * its call. Only the turn that the request continues may hold a call that has yet to run.
 */
function pairedBlocks(request: Outgoing): (block: JsonObject) => boolean {
  const blocksOf = (turn: Turn): JsonObject[] =>
    turn.role === "user"
      ? []
      : objectsIn(turn.parts.map((part) => ownData(part, isOwn(turn, request)).block));
  const all = request.turns.flatMap(blocksOf);
  const due = request.turns.slice(-1).flatMap(blocksOf);
  const asked = new Set(all.map(({ id }) => id));
  const answered = new Set([...all.map(({ tool_use_id: id }) => id), ...due.map(({ id }) => id)]);
  return ({ id, tool_use_id: useId }) => (useId ? asked.has(useId) : answered.has(id));
}

function text(words: string): TextBlockParam[] {
  return words.trim() ? [{ type: "text", text: words }] : [];
}

/** The text as the blocks that it came in. None may be blank, so white space joins the next one. */
function citedText(words: string, spans: readonly JsonObject[]): TextBlockParam[] {
  const blocks: TextBlockParam[] = [];
  let taken = 0;
  const takeUpTo = (end: number, citations?: TextCitationParam[]): void => {
    const [block] = text(words.slice(taken, end));
    if (!block) return;
    blocks.push({ ...block, citations });
    taken = end;
  };
  for (const { start, end, citations } of spans) {
    takeUpTo(numberIn(start) ?? 0);
    takeUpTo(numberIn(end) ?? 0, citations as TextCitationParam[]);
  }
  takeUpTo(words.length);
  return blocks;
}

function image({ mime, base64 }: RequestImage): ImageBlockParam {
  const type = mime as Base64ImageSource["media_type"];
  return { type: "image", source: { type: "base64", media_type: type, data: base64 } };
}

function userBlocks(part: UserPart): (TextBlockParam | ImageBlockParam | DocumentBlockParam)[] {
  if (part.type === "text") return text(part.text);
  if (part.type === "image") return [image(part)];
  const source = { type: "base64", media_type: "application/pdf", data: part.base64 } as const;
  return [{ type: "document", title: part.name, source }];
}
