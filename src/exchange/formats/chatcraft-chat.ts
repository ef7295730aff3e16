import { toolRef } from "../../domain";
import type { JsonObject } from "../../lib";
import { label, list, object, objects, printed, text, timeMs } from "../import/fields";
import type { SourceChat, SourceFile, SourceMessage, SourcePart } from "../import/source-chat";

interface ChatCraftRows {
  chat: JsonObject;
  /** In the order of the chat's `messageIds`. */
  messages: JsonObject[];
  files: SourceFile[];
  /** The module id of each function that came in the file, by its ChatCraft id. */
  tools: ReadonlyMap<string, string>;
}

/** A chat's rows as a tree: a line of messages, with the earlier versions of answers as siblings. */
export function readChatCraftChat({
  chat,
  messages: rows,
  files,
  tools,
}: ChatCraftRows): SourceChat {
  const messages: SourceMessage[] = [];
  const used = new Set<string>();
  let parent: string | undefined;
  for (const row of rows) {
    if (row.type === "system" || row.type === "generic") continue;
    const key = label(row.id) ?? `#${messages.length}`;
    const func = object(row.func);
    const tool = tools.get(text(func.id));
    if (tool) used.add(tool);
    const role = row.type === "human" ? "user" : "assistant";
    const fields = { parent, role, model: label(row.model) } as const;

    for (const [index, version] of objects(row.versions).entries())
      if (version.text !== row.text && !row.func)
        messages.push({
          ...fields,
          key: label(version.id) ?? `${key}#${index}`,
          parts: contentOf(version),
          atMs: timeMs(version.date) ?? timeMs(row.date),
          model: label(version.model, row.model),
        });
    const step = label(func.name) !== undefined;
    const parts = step ? [callPart(row, tool)] : contentOf(row);
    messages.push({ ...fields, key, parts, step, atMs: timeMs(row.date) });
    parent = key;
  }
  for (const file of files) attach(file, messages);

  return {
    id: label(chat.id),
    keepIds: true,
    title: text(chat.summary),
    updatedAtMs: timeMs(chat.date),
    systemPrompt: text(rows.find((row) => row.type === "system")?.text),
    tools: [...used],
    current: parent,
    messages,
  };
}

function contentOf(row: JsonObject): SourcePart[] {
  const images = list(row.imageUrls).map((url): SourceFile => ({
    type: "file",
    name: "image",
    url: text(url),
  }));
  return [{ type: "text", text: text(row.text) }, ...images];
}

/** The text of these rows only repeats `func` as Markdown. */
function callPart(row: JsonObject, tool: string | undefined): SourcePart {
  const func = object(row.func);
  const name = text(func.name);
  if (row.type !== "function")
    return { type: "call", name, args: func.params, tool: tool && toolRef(tool, name) };
  const undefinedResult = object(row.$types)["func.result"] === "undef";
  return {
    type: "result",
    name,
    text: printed(undefinedResult ? row.text : (func.result ?? row.text)),
  };
}

/** Files belong to the chat. Each goes on the message that quoted it, or else on the first. */
function attach(file: SourceFile, messages: SourceMessage[]): void {
  const quote = file.text?.trim();
  const written = messages.filter(({ role }) => role === "user");
  const quoting = written.find(({ parts }) =>
    parts.some((part) => quote && part.type === "text" && part.text.includes(quote)),
  );
  const holder = quoting ?? written[0];
  if (holder) holder.parts.push(file);
  else
    messages.push({
      key: `#${file.name}`,
      parent: messages.at(-1)?.key,
      role: "user",
      parts: [file],
    });
}
