import { isObject, type JsonObject } from "../../../lib";
import { label, list, object, objects, text, timeMs } from "../../import/fields";
import type { Format, Leave, SourceMessage, SourcePart } from "../../import/source-chat";
import { answerOf, bodyOf, filesOf } from "./content";
import { callOf, foundIn, resultOf } from "./tools";

/** `conversations.json`: each conversation is a `mapping` of nodes, several to an answer. */
export const chatgpt: Format = {
  id: "chatgpt",
  name: "ChatGPT",
  recognises: (value) => isObject(value.mapping),
  read(value, { leave }) {
    const mapping = object(value.mapping);
    const nodes = Object.entries(mapping).map(([key, node]) => ({ key, node: object(node) }));
    const parents = new Map<unknown, string>();
    for (const { key, node } of nodes)
      for (const child of list(node.children)) parents.set(child, key);
    const parentOf = ({ key, node }: (typeof nodes)[number]): string | undefined =>
      label(node.parent) ?? parents.get(key);
    const following = new Map(nodes.map((each) => [parentOf(each), object(each.node.message)]));
    if (label(value.gizmo_id)) leave("The project or GPT that a chat was in");

    return {
      id: label(value.conversation_id, value.id),
      title: text(value.title),
      createdAtMs: timeMs(value.create_time),
      updatedAtMs: timeMs(value.update_time),
      archived: value.is_archived === true,
      pinned: value.is_starred === true || timeMs(value.pinned_time) !== undefined,
      systemPrompt: nodes.map(({ node }) => instructionsOf(object(node.message))).find(Boolean),
      current: label(value.current_node),
      messages: nodes.map((each): SourceMessage => {
        const message = object(each.node.message);
        const parent = parentOf(each);
        const before = object(object(mapping[parent ?? ""]).message);
        const role = text(object(message.author).role).toLowerCase();
        return {
          key: each.key,
          parent,
          role: role === "user" ? "user" : "assistant",
          parts: partsOf(role, message, { before, after: following.get(each.key) ?? {} }, leave),
          atMs: timeMs(message.create_time),
          model: label(object(message.metadata).model_slug, value.default_model_slug),
          step: role !== "user" && (message.end_turn !== true || role === "tool"),
        };
      }),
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

function partsOf(
  role: string,
  message: JsonObject,
  { before, after }: Record<"before" | "after", JsonObject>,
  leave: Leave,
): SourcePart[] {
  const metadata = object(message.metadata);
  const content = object(message.content);
  const recipient = label(message.recipient) ?? "all";
  if (role === "tool")
    return resultOf(
      message,
      (label(before.recipient) ?? "all") !== "all" && object(before.author).role !== "tool",
      leave,
    );
  if (role === "system" || metadata.is_visually_hidden_from_conversation === true) return [];
  if (role === "assistant" && recipient !== "all") return [callOf(recipient, message, after)];
  if (content.content_type === "thoughts") return [{ type: "reasoning", text: bodyOf(content) }];
  if (/^reasoning_recap$|_editable_context$/.test(text(content.content_type))) return [];
  if (objects(content.parts).some((part) => /audio.*_pointer/.test(text(part.content_type))))
    leave("Voice recordings, of which the transcripts are kept");
  const words: SourcePart =
    role === "user" ? { type: "text", text: bodyOf(content) } : answerOf(message, leave);
  return [...foundIn(metadata), words, ...filesOf(content, metadata)];
}
