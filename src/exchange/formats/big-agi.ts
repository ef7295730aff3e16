import type { Source } from "../../domain";
import { type JsonObject, parseJson } from "../../lib";
import { pageOf, withSources } from "../import/citations";
import {
  label,
  list,
  number,
  object,
  objects,
  printed,
  roleOf,
  text,
  timeMs,
  unknownKind,
} from "../import/fields";
import { type Format, inSequence, type Leave, type SourcePart } from "../import/source-chat";

/** One chat, all chats, the sectioned export, or a device backup. Messages have `text` or `fragments`. */
export const bigAgi: Format = {
  id: "big-agi",
  name: "big-AGI",
  lists: [
    ["conversations", "*"],
    ["sections", "*", "items", "*"],
    ["storage", "indexedDB", "keyval-store", "keyval", "*"],
  ],
  unwrap(value, [root]) {
    if (root === "sections")
      return "messages" in object(value.data) ? [{ id: value.id, ...object(value.data) }] : [];
    if (root !== "storage") return undefined;
    const stored = typeof value.value === "string" ? parseJson(value.value) : value.value;
    return value.key === "app-chats" ? list(object(object(stored).state).conversations) : [];
  },
  recognises: (value) =>
    Array.isArray(value.messages) &&
    (["systemPurposeId", "userTitle", "autoTitle"].some((key) => key in value) ||
      objects(value.messages).some(
        (message) => "fragments" in message || ("text" in message && "role" in message),
      )),
  read(value, { leave }) {
    const all = objects(value.messages).map((message, index) => ({
      key: label(message.id) ?? `#${index}`,
      role: roleOf(message.role),
      parts: Array.isArray(message.fragments)
        ? withSources(
            objects(message.fragments).flatMap((each) => readFragment(each, leave)),
            sourcesOf(message),
          )
        : [{ type: "text" as const, text: text(message.text) }],
      atMs: timeMs(message.created),
      model: label(object(message.generator).name, message.originLLM),
      error: label(
        ...objects(message.fragments).map(
          ({ part }) => object(part).pt === "error" && object(part).error,
        ),
      ),
    }));
    const system = all.filter(({ role }) => role === "system").flatMap(({ parts }) => parts);
    return {
      id: label(value.id),
      title: label(value.userTitle, value.autoTitle) ?? "",
      createdAtMs: timeMs(value.created),
      updatedAtMs: timeMs(value.updated),
      archived: value.isArchived === true,
      systemPrompt: system.flatMap((part) => (part.type === "text" ? part.text : [])).join("\n\n"),
      messages: inSequence(
        all.flatMap(({ role, ...rest }) => (role === "system" ? [] : { ...rest, role })),
      ),
    };
  },
};

function sourcesOf({ fragments }: JsonObject): Source[] {
  return objects(fragments)
    .flatMap(({ part }) => objects(object(part).annotations))
    .flatMap((note) => pageOf(note).map((page) => ({ ...page, label: number(note.refNumber) })));
}

function readFragment(fragment: JsonObject, leave: Leave): SourcePart[] {
  const part = object(fragment.part);
  const name = label(fragment.title, part.l1Title, part.ref, part.altText);
  switch (part.pt) {
    case "text":
      return fragment.ft === "attachment"
        ? [{ type: "file", name: name ?? "text", text: text(part.text) }]
        : [{ type: "text", text: text(part.text) }];
    case "ma":
      return [{ type: "reasoning", text: text(part.aText) }];
    case "doc":
      return [{ type: "file", name: name ?? "document", text: text(object(part.data).text) }];
    case "image_ref":
    case "reference":
      return [{ type: "file", name: name ?? "image", url: label(object(part.dataRef).url) }];
    case "tool_call":
    case "tool_invocation": {
      const call = { ...part, ...object(part.invocation ?? part.call) };
      const args = call.args ?? (typeof call.code === "string" ? { code: call.code } : undefined);
      return [
        {
          type: "call",
          id: label(part.id),
          name: label(call.name, call.function, call.type) ?? "",
          args,
        },
      ];
    }
    case "tool_response": {
      const result = printed(object(part.response).result ?? part.response);
      return [{ type: "result", id: label(part.id), text: result, failed: Boolean(part.error) }];
    }
    default:
      // Those are read elsewhere, or are placeholders.
      if (!/^(?:error|annotations|ph|_pt_sentinel)$/.test(text(part.pt)))
        leave(unknownKind(part.pt));
      return [];
  }
}
