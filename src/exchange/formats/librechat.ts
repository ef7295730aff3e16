import type { JsonObject } from "../../lib";
import { pageOf, withMarkers } from "../import/citations";
import {
  contentParts,
  label,
  object,
  objects,
  printed,
  splitThinking,
  text,
  timeMs,
  unknownKind,
} from "../import/fields";
import type { Format, Leave, SourceMessage, SourcePart } from "../import/source-chat";

/** One conversation a file: a flat list with parents, or nested through `children`. */
export const libreChat: Format = {
  id: "librechat",
  name: "LibreChat",
  recognises: (value) =>
    "conversationId" in value &&
    (Array.isArray(value.messages) || Array.isArray(value.messagesTree)),
  read(value, { leave }) {
    const options = object(value.options);
    const roots = [...objects(value.messagesTree), ...objects(value.messages)];
    const queue = roots.map((message, index) => ({
      message,
      parent:
        "parentMessageId" in message
          ? undefined
          : (label(roots[index - 1]?.messageId) ?? `#${index - 1}`),
    }));
    const messages: SourceMessage[] = [];
    for (const { message, parent } of queue) {
      const key = label(message.messageId) ?? `#${messages.length}`;
      messages.push({
        ...readMessage(message, leave),
        key,
        parent: parent ?? label(message.parentMessageId),
        model: label(message.model, options.model),
      });
      for (const child of objects(message.children)) queue.push({ message: child, parent: key });
    }
    return {
      id: label(value.conversationId),
      title: label(value.title, options.title) ?? "",
      systemPrompt: label(options.promptPrefix, options.system, options.instructions),
      messages,
    };
  },
};

function readMessage(message: JsonObject, leave: Leave): Omit<SourceMessage, "key"> {
  const byUser = message.isCreatedByUser ?? text(message.sender).toLowerCase() === "user";
  const blocks = objects(message.content);
  const content = blocks
    .flatMap((block) => readBlock(block, leave))
    .map((part) => (part.type === "text" ? cited(part.text, message, leave) : part));
  const plain = text(message.text);
  const failed = blocks.find(({ type }) => type === "error");
  const error = failed
    ? printed(failed.error ?? failed.text)
    : message.error === true
      ? plain
      : undefined;

  const hasText = content.some((part) => part.type === "text" && part.text) || error === plain;
  const files = [...objects(message.files), ...objects(message.attachments)].flatMap(
    (file): SourcePart[] => {
      const name = label(file.filename, text(file.filepath).split("/").at(-1));
      return name
        ? [{ type: "file", name, url: label(file.filepath), text: label(file.text) }]
        : [];
    },
  );
  return {
    role: byUser === true ? "user" : "assistant",
    parts: [
      ...content,
      ...(hasText ? [] : byUser === true ? contentParts(plain) : splitThinking(plain)),
      ...files,
    ],
    atMs: timeMs(message.createdAt),
    error,
  };
}

/** A web search's markers are private-use characters, which the model often spells out as escapes. */
const MARKER = /(?:\ue202|\\ue202)turn(\d+)([a-z]+)(\d+)|[\ue200-\ue206]|\\ue20[0-6]/g;
const FOUND_AS: Record<string, string> = {
  search: "organic",
  news: "topStories",
  ref: "references",
};

function cited(body: string, { attachments }: JsonObject, leave: Leave): SourcePart {
  const searches = objects(attachments).map(({ web_search }) => object(web_search));
  if (!/(?:\ue202|\\ue202)turn\d/.test(body)) return { type: "text", text: body };
  return withMarkers(
    body,
    MARKER,
    ([, turn, kind = "", index]) => {
      const search = searches.findLast((each) => label(each.turn) === turn) ?? {};
      return turn ? pageOf(objects(search[FOUND_AS[kind] ?? ""])[Number(index)] ?? {}) : "";
    },
    leave,
  );
}

function readBlock(block: JsonObject, leave: Leave): SourcePart[] {
  const words = (value: unknown): string => text(value) || text(object(value).value);
  if (block.type === "text") return [{ type: "text", text: words(block.text) }];
  if (block.type === "think") return [{ type: "reasoning", text: words(block.think) }];
  if (block.type === "image_url") return contentParts([block]);
  if (block.type === "image_file")
    return [{ type: "file", name: label(object(block.image_file).filename) ?? "image" }];
  if (block.type !== "tool_call") {
    if (block.type !== "error") leave(unknownKind(block.type));
    return [];
  }

  // Agents keep these fields on the call itself, and assistants under the name of its type.
  const outer = object(block.tool_call);
  const call = { ...outer, ...object(outer[text(outer.type)]) };
  const name = label(call.name, outer.type) ?? "";
  const output = call.output ?? call.outputs;
  const asked: SourcePart = { type: "call", name, args: call.args ?? call.arguments ?? call.input };
  return output === undefined || output === null
    ? [asked]
    : [asked, { type: "result", text: printed(output) }];
}
