import { isObject, type JsonObject } from "../../lib";
import { label, list, number, object, objects, text, timeMs } from "../import/fields";
import type { Format, SourceFile, SourceMessage, SourcePart } from "../import/source-chat";

/** `conversations.json`: each conversation is a `mapping` of nodes, several to an answer. */
export const chatgpt: Format = {
  id: "chatgpt",
  name: "ChatGPT",
  recognises: (value) => isObject(value.mapping),
  read(value) {
    const nodes = Object.entries(object(value.mapping)).map(([key, node]) => ({
      key,
      node: object(node),
    }));
    const parents = new Map<unknown, string>();
    for (const { key, node } of nodes)
      for (const child of list(node.children)) parents.set(child, key);

    return {
      id: label(value.conversation_id, value.id),
      title: text(value.title),
      createdAtMs: timeMs(value.create_time),
      updatedAtMs: timeMs(value.update_time),
      archived: value.is_archived === true,
      pinned: value.is_starred === true || timeMs(value.pinned_time) !== undefined,
      systemPrompt: nodes.map(({ node }) => instructionsOf(object(node.message))).find(Boolean),
      current: label(value.current_node),
      messages: nodes.map(({ key, node }) => ({
        ...readMessage(object(node.message), label(value.default_model_slug)),
        key,
        parent: label(node.parent) ?? parents.get(key),
      })),
    };
  },
};

/** The user's custom instructions, which the first hidden nodes hold. */
function instructionsOf(message: JsonObject): string {
  const content = object(message.content);
  const data = object(object(message.metadata).user_context_message_data);
  const about = label(data.about_user_message, content.user_profile);
  const style = label(data.about_model_message, content.user_instructions);
  return [about, style].filter(Boolean).join("\n\n");
}

function readMessage(message: JsonObject, defaultModel?: string): Omit<SourceMessage, "key"> {
  const author = object(message.author);
  const metadata = object(message.metadata);
  const content = object(message.content);
  const recipient = label(message.recipient) ?? "all";
  const role = text(author.role).toLowerCase();
  const body = (): string => withLinks(bodyOf(content), metadata);

  let parts: SourcePart[];
  if (role === "tool")
    parts = [
      { type: "result", name: label(author.name), text: body() },
      ...imagesOf(content, metadata),
    ];
  else if (role === "system" || metadata.is_visually_hidden_from_conversation === true) parts = [];
  else if (role === "assistant" && recipient !== "all")
    parts = [{ type: "call", name: recipient, args: body() }];
  else if (content.content_type === "thoughts") parts = [{ type: "reasoning", text: body() }];
  else if (/^reasoning_recap$|_editable_context$/.test(text(content.content_type))) parts = [];
  else
    parts = [
      { type: "text", text: content.content_type === "code" && body() ? fenced(body()) : body() },
      ...imagesOf(content, metadata),
      ...documentsOf(content, metadata),
    ];
  // Tools also leave empty notes, such as that a file was read, that answer no call.
  if (
    role === "tool" &&
    parts.length === 1 &&
    metadata.is_visually_hidden_from_conversation === true &&
    !body()
  )
    parts = [];

  return {
    role: role === "user" ? "user" : "assistant",
    parts,
    atMs: timeMs(message.create_time),
    model: label(metadata.model_slug, defaultModel),
    step: role !== "user" && (message.end_turn !== true || role === "tool"),
  };
}

function fenced(code: string): string {
  return `\`\`\`\`\n${code}\n\`\`\`\``;
}

function bodyOf(content: JsonObject): string {
  const pieces = [
    ...list(content.parts).map((part) => text(isObject(part) ? part.text : part)),
    ...objects(content.thoughts).map(({ summary, content: thought }) =>
      [text(summary) && `**${text(summary)}**`, text(thought)].filter(Boolean).join("\n\n"),
    ),
    text(content.text),
    text(content.result),
  ];
  return pieces.filter(Boolean).join("\n\n");
}

function pointersOf(content: JsonObject): (JsonObject & { id: string })[] {
  return objects(content.parts)
    .filter((part) => part.content_type === "image_asset_pointer")
    .map((part) => ({ ...part, id: text(part.asset_pointer).replace(/^.*:\/\//, "") }));
}

function imagesOf(content: JsonObject, metadata: JsonObject): SourceFile[] {
  const attachments = objects(metadata.attachments);
  return pointersOf(content).map(({ id, width, height }) => ({
    type: "file",
    name: label(attachments.find((attachment) => attachment.id === id)?.name) ?? "image",
    memberId: id,
    width: number(width),
    height: number(height),
  }));
}

function documentsOf(content: JsonObject, metadata: JsonObject): SourceFile[] {
  const images = pointersOf(content).map(({ id }) => id);
  return objects(metadata.attachments)
    .filter(({ id }) => !images.includes(text(id)))
    .map((attachment) => ({
      type: "file",
      name: label(attachment.name) ?? "file",
      mime: label(attachment.mime_type, attachment.mimeType),
      memberId: label(attachment.id),
    }));
}

/**
 * Citations are markers in the text, which the metadata explains: `【6†source】` until 2024, and
 * since then runs of private-use characters. They become links, or the words that they stood for.
 */
function withLinks(body: string, metadata: JsonObject): string {
  const sources = new Map<string, JsonObject>();
  for (const citation of objects(metadata.citations)) {
    const source = object(citation.metadata);
    sources.set(label(object(source.extra).cited_message_idx) ?? "", source);
  }
  const references = new Map(
    objects(metadata.content_references).map((found) => [found.matched_text, text(found.alt)]),
  );
  return body
    .replace(/【(\d+)†[^】]{0,200}】/g, (marker, index: string) => {
      const url = text(sources.get(index)?.url);
      if (!/^https?:\/\/[^\s<>]+$/.test(url)) return references.get(marker) || marker;
      return ` ([${url.split("/")[2]}](<${url}>))`;
    })
    .replace(/\ue200[^\ue200\ue201]*\ue201/g, (marker) => references.get(marker) ?? "")
    .replace(/[\ue203\ue204\ue206]/g, "");
}
