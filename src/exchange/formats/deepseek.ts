import type { Source } from "../../domain";
import { isObject, type JsonObject } from "../../lib";
import { baseName } from "../import/archive";
import { pageOf, withMarkers } from "../import/citations";
import {
  keyword,
  label,
  list,
  number,
  object,
  objects,
  roleOf,
  text,
  timeMs,
  unknownKind,
} from "../import/fields";
import type { Format, Leave, SourceMessage, SourcePart } from "../import/source-chat";

/** A `mapping` like ChatGPT's in `conversations.json`, or since 2026 a file of `messages` for each chat. Both hold `fragments`. */
export const deepSeek: Format = {
  id: "deepseek",
  name: "DeepSeek",
  recognises: (value) =>
    isObject(value.mapping)
      ? "inserted_at" in value ||
        Object.values(value.mapping).some((node) => "fragments" in object(object(node).message))
      : "inserted_at" in value && Array.isArray(value.messages),
  read(value, { leave }) {
    const nodes = Object.entries(object(value.mapping)).map(([key, node]) => ({
      ...readMessage(object(object(node).message), leave),
      key,
      parent: label(object(node).parent),
    }));
    const listed = objects(value.messages).map((message, index) => ({
      ...readMessage(message, leave),
      key: label(message.id) ?? `#${index}`,
      parent: label(message.parent_id),
    }));
    return {
      id: label(value.id),
      title: text(value.title),
      createdAtMs: timeMs(value.inserted_at),
      updatedAtMs: timeMs(value.updated_at),
      pinned: value.pinned === true,
      current: label(value.current_message_id),
      messages: [...nodes, ...listed],
    };
  },
};

function kindOf({ type }: JsonObject): string {
  return keyword(type).toUpperCase();
}

function readMessage(message: JsonObject, leave: Leave): Omit<SourceMessage, "key"> {
  const fragments = objects(message.fragments);
  const kinds = fragments.map(kindOf);
  const isPrompt =
    kinds.includes("REQUEST") || roleOf(message.role) === "user" || kinds.join() === "FILE";
  const found = fragments.flatMap(({ results }) => objects(results));
  const cited = (index: string | undefined): Source[] =>
    pageOf(found.find((page) => label(page.cite_index) === index) ?? {});

  function read(fragment: JsonObject): SourcePart[] {
    const words = text(fragment.content);
    switch (kindOf(fragment)) {
      case "REQUEST":
        return [{ type: "text", text: words }];
      case "THINK": {
        const seconds = number(fragment.elapsed_secs);
        return [{ type: "reasoning", text: words, ...(seconds && { durationMs: seconds * 1000 }) }];
      }
      case "SEARCH":
      case "TOOL_SEARCH": {
        const queries = list(fragment.queries).flatMap(
          (each) => label(each, object(each).query) ?? [],
        );
        const sources = objects(fragment.results).flatMap(pageOf);
        return [{ type: "reasoning", text: "", step: { action: "search", queries, sources } }];
      }
      case "TOOL_OPEN": {
        const sources = pageOf({ ...fragment, ...object(fragment.result) });
        return [{ type: "reasoning", text: "", step: { action: "read", sources } }];
      }
      case "FILE":
        return filesOf(fragment);
      default:
        if (typeof fragment.content !== "string") leave(unknownKind(fragment.type));
        // What a `[reference:N]` points at is not in the export.
        return [
          withMarkers(
            words,
            /\[(?:citation:(\d+)|reference:\d+)\]/g,
            ([, index]) => (index ? cited(index) : []),
            leave,
          ),
        ];
    }
  }
  return {
    role: isPrompt ? "user" : "assistant",
    parts: [...fragments.flatMap(read), ...filesOf(message)],
    atMs: timeMs(message.inserted_at),
    model: label(message.model),
  };
}

function filesOf({ files }: JsonObject): SourcePart[] {
  return objects(files).map((file) => ({
    type: "file",
    name: label(file.file_name) ?? "file",
    text: label(file.content),
    memberId: label(baseName({ path: text(file.export_path) })),
  }));
}
