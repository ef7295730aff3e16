import type { Citation } from "../../../domain";
import type { JsonObject } from "../../../lib";
import { LOST_CITATIONS, offsetsIn, pageOf } from "../../import/citations";
import {
  label,
  number,
  object,
  objects,
  printed,
  roleOf,
  text,
  timeMs,
  unknownKind,
} from "../../import/fields";
import type { Format, Leave, SourceFile, SourcePart } from "../../import/source-chat";
import { changeOf, splitTags } from "./artifacts";

/** `conversations.json` and the projects. Older exports have no parents, and only `text` in place of `content`. */
export const claude: Format = {
  id: "claude",
  name: "Claude",
  recognises: (value) =>
    "chat_messages" in value ||
    ("uuid" in value &&
      "name" in value &&
      !("docs" in value || "messages" in value || "role" in value)),
  read(value, { leave }) {
    const listed = objects(value.chat_messages);
    const keys = new Map(
      listed.map((message, index) => [message, label(message.uuid) ?? `#${index}`]),
    );
    const messages = inOrder(listed);
    return {
      id: label(value.uuid),
      title: text(value.name),
      createdAtMs: timeMs(value.created_at),
      updatedAtMs: timeMs(value.updated_at),
      pinned: value.is_starred === true,
      project: label(value.project_uuid, object(value.project).uuid),
      current: label(value.current_leaf_message_uuid),
      messages: messages.map((message, index) => ({
        key: keys.get(message) ?? "",
        parent: label(message.parent_message_uuid) ?? keys.get(messages[index - 1] ?? {}),
        role: isHuman(message) ? "user" : "assistant",
        parts: [...contentOf(message, leave), ...filesOf(message)],
        atMs: timeMs(message.created_at),
        model: label(message.model, value.model),
      })),
    };
  },
  readProject(value, { leave }) {
    const id = label(value.uuid);
    if (!id || !Array.isArray(value.docs)) return undefined;
    if (value.is_starter_project === true) {
      leave("Claude’s own sample project");
      return null;
    }
    if (text(value.description).trim()) leave("Descriptions of projects");
    return {
      id,
      name: label(value.name) ?? "Untitled project",
      instructions: text(value.prompt_template),
      createdAtMs: timeMs(value.created_at),
      updatedAtMs: timeMs(value.updated_at),
      files: objects(value.docs).map((doc) => ({
        type: "file",
        name: label(doc.filename) ?? "pasted.txt",
        text: text(doc.content),
        atMs: timeMs(doc.created_at),
      })),
    };
  },
};

function isHuman(message: JsonObject | undefined): boolean {
  return roleOf(message?.sender) === "user";
}

/** An export without parents can list its messages in any order. A prompt and its answer share a time. */
function inOrder(messages: JsonObject[]): JsonObject[] {
  const at = (message: JsonObject | undefined): number | undefined => timeMs(message?.created_at);
  if (messages.some((message) => label(message.parent_message_uuid) ?? at(message) === undefined))
    return messages;
  const sorted = messages.toSorted((a, b) => (at(a) ?? 0) - (at(b) ?? 0));
  for (const [index, message] of sorted.entries()) {
    const before = sorted[index - 1];
    if (
      before &&
      at(before) === at(message) &&
      isHuman(message) &&
      !isHuman(before) &&
      !isHuman(sorted[index - 2])
    )
      sorted.splice(index - 1, 2, message, before);
  }
  return sorted;
}

function contentOf(message: JsonObject, leave: Leave): SourcePart[] {
  const blocks = objects(message.content).flatMap((block) => readBlock(block, leave));
  const empty = blocks.every((part) => part.type === "text" && !part.text.trim());
  const parts: SourcePart[] = empty ? [{ type: "text", text: text(message.text) }] : blocks;
  if (isHuman(message)) return parts;
  return parts.flatMap((part) => (part.type === "text" ? splitTags(part) : part));
}

function readBlock(block: JsonObject, leave: Leave): SourcePart[] {
  const name = text(block.name);
  switch (block.type) {
    case "thinking":
      return [{ type: "reasoning", text: text(block.thinking) }];
    case "tool_use": {
      const input = object(block.input);
      if (name === "web_search")
        return [
          { type: "reasoning", text: "", step: { action: "search", queries: [text(input.query)] } },
        ];
      return [
        {
          type: "call",
          id: label(block.id),
          name,
          args: block.input,
          document: changeOf(name, input),
        },
      ];
    }
    case "tool_result": {
      if (name === "web_search")
        return [{ type: "found", sources: objects(block.content).flatMap(pageOf) }];
      const items = objects(block.content).map((item) => label(item.text) ?? printed(item));
      const words = items.join("\n\n") || text(block.content);
      return [
        {
          type: "result",
          id: label(block.tool_use_id),
          name: label(name),
          text: words,
          failed: block.is_error === true,
        },
      ];
    }
    case "token_budget":
      return [];
    default: {
      if (typeof block.text !== "string") leave(unknownKind(block.type));
      const citations = citationsOf(block, leave);
      return [{ type: "text", text: text(block.text), ...(citations.length > 0 && { citations }) }];
    }
  }
}

function citationsOf(block: JsonObject, leave: Leave): Citation[] {
  const cited = objects(block.citations);
  if (cited.length === 0) return [];
  const offsetAt = offsetsIn(text(block.text), "code points");
  return cited.flatMap((citation) => {
    const sources = pageOf({ ...citation, ...object(citation.details) });
    if (sources.length === 0) leave(LOST_CITATIONS);
    const start = offsetAt(number(citation.start_index) ?? 0);
    return sources.map((source) => ({
      start,
      end: offsetAt(number(citation.end_index) ?? -1),
      source,
    }));
  });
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
