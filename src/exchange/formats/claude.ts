import type { JsonObject } from "../../lib";
import { label, objects, printed, roleOf, text, timeMs } from "../import/fields";
import type { Format, SourceFile, SourcePart } from "../import/source-chat";

/** `conversations.json`. Older exports have no parents, and only `text` in place of `content`. */
export const claude: Format = {
  id: "claude",
  name: "Claude",
  recognises: (value) =>
    "chat_messages" in value || ("uuid" in value && "name" in value && !("docs" in value)),
  read(value) {
    const messages = objects(value.chat_messages);
    const keyOf = (index: number): string => label(messages[index]?.uuid) ?? `#${index}`;
    return {
      id: label(value.uuid),
      title: text(value.name),
      createdAtMs: timeMs(value.created_at),
      updatedAtMs: timeMs(value.updated_at),
      pinned: value.is_starred === true,
      current: label(value.current_leaf_message_uuid),
      messages: messages.map((message, index) => ({
        key: keyOf(index),
        parent: label(message.parent_message_uuid) ?? keyOf(index - 1),
        role: roleOf(message.sender) === "user" ? "user" : "assistant",
        parts: [...contentOf(message), ...filesOf(message)],
        atMs: timeMs(message.created_at),
        model: label(message.model, value.model),
      })),
    };
  },
};

function contentOf(message: JsonObject): SourcePart[] {
  const parts = objects(message.content).map(readBlock);
  const empty = parts.every((part) => part.type === "text" && !part.text.trim());
  return empty ? [{ type: "text", text: text(message.text) }] : parts;
}

function readBlock(block: JsonObject): SourcePart {
  switch (block.type) {
    case "thinking":
      return { type: "reasoning", text: text(block.thinking) };
    case "tool_use":
      return { type: "call", id: label(block.id), name: text(block.name), args: block.input };
    case "tool_result": {
      const items = objects(block.content).map((item) => label(item.text) ?? printed(item));
      return {
        type: "result",
        id: label(block.tool_use_id),
        name: label(block.name),
        text: items.join("\n\n") || text(block.content),
        failed: block.is_error === true,
      };
    }
    default:
      return { type: "text", text: text(block.text) };
  }
}

/** The export has the text of documents, and of images only the name. */
function filesOf(message: JsonObject): SourceFile[] {
  const documents = objects(message.attachments).map((file): SourceFile => ({
    type: "file",
    name: label(file.file_name) ?? "pasted.txt",
    text: text(file.extracted_content),
  }));
  const others = objects(message.files)
    .map((file) => text(file.file_name))
    .filter((name) => name && !documents.some((document) => document.name === name));
  return [...documents, ...others.map((name): SourceFile => ({ type: "file", name }))];
}
