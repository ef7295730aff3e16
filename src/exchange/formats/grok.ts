import { isObject, type JsonObject, parseJson } from "../../lib";
import { pageOf, withMarkers, withSources } from "../import/citations";
import { label, list, object, objects, printed, roleOf, text, timeMs } from "../import/fields";
import {
  type Format,
  inSequence,
  type Leave,
  type SourceMessage,
  type SourcePart,
} from "../import/source-chat";
import { attributesOf } from "./tags";

const CARD = /<grok:render\b([^<>]*)>[^]*?<\/grok:render>/g;
const ARTIFACT = /<xaiArtifact\b((?:[^>"]|"[^"]*"){0,2000})>\r?\n?([^]*?)(?:<\/xaiArtifact>|$)/;

/** `prod-grok-backend.json`. Each conversation, and each response in it, is wrapped once. */
export const grok: Format = {
  id: "grok",
  name: "Grok",
  lists: [["conversations", "*"]],
  recognises: (value) => isObject(value.conversation) && Array.isArray(value.responses),
  read(value, { leave }) {
    const conversation = object(value.conversation);
    const messages = objects(value.responses).map((wrapper, index) =>
      readResponse(isObject(wrapper.response) ? wrapper.response : wrapper, index, leave),
    );
    return {
      id: label(conversation.id, conversation.conversation_id),
      title: text(conversation.title),
      createdAtMs: timeMs(conversation.create_time),
      updatedAtMs: timeMs(conversation.modify_time),
      pinned: conversation.starred === true,
      current: label(conversation.leaf_response_id),
      messages: messages.some(({ parent }) => parent) ? messages : inSequence(messages),
    };
  },
};

function readResponse(response: JsonObject, index: number, leave: Leave): SourceMessage {
  const isPrompt = roleOf(response.sender) === "user";
  const uploads = list(response.file_attachments).map((id): SourcePart => ({
    type: "file",
    name: "attachment",
    memberId: label(id),
  }));
  const images = list(response.generated_image_urls).map((url): SourcePart => ({
    type: "file",
    name: "image",
    url: text(url),
    memberId: text(url).split("/").at(-2),
  }));
  const words: SourcePart[] = isPrompt
    ? [{ type: "text", text: text(response.message) }]
    : answerOf(response, leave);
  return {
    key: label(response._id, response.response_id) ?? `#${index}`,
    parent: label(response.parent_response_id),
    role: isPrompt ? "user" : "assistant",
    parts: [...words, ...uploads, ...images],
    atMs: timeMs(response.create_time),
    model: label(response.model, object(object(response.metadata).requestModelDetails).modelId),
    error: response.error ? printed(response.error) : undefined,
  };
}

function answerOf(response: JsonObject, leave: Leave): SourcePart[] {
  const cards = list(response.card_attachments_json).map((card) => object(parseJson(text(card))));
  const cited = (body: string): SourcePart =>
    withMarkers(
      body.trim(),
      CARD,
      ([, written = ""]) => {
        const attributes = attributesOf(written);
        if (attributes.get("card_type") === "citation_card")
          return pageOf(cards.find(({ id }) => id === attributes.get("card_id")) ?? {});
        leave("Cards, such as pictures and charts in an answer");
        return "";
      },
      leave,
    );
  // Splitting leaves each artifact's attributes and text between the pieces of prose.
  const body = text(response.message)
    .split(ARTIFACT)
    .flatMap((piece, index, all): SourcePart[] => {
      if (index % 3 === 0) return [cited(piece)];
      return index % 3 === 1 ? [artifactOf(attributesOf(piece), all[index + 1] ?? "")] : [];
    });

  if (objects(response.steps).length > 0) leave("The steps of a research");
  if (list(response.xpost_ids).length > 0) leave("Posts on X that an answer drew on");
  const thoughts = [response, ...objects(response.agent_thinking_traces)].map((each) =>
    text(each.thinking_trace),
  );
  const [from, to] = [timeMs(response.thinking_start_time), timeMs(response.thinking_end_time)];
  const found = objects(response.web_search_results).flatMap(pageOf);
  return [
    {
      type: "reasoning",
      text: [...new Set(thoughts)].join("\n\n").trim(),
      ...(from && to && { durationMs: to - from }),
    },
    ...(found.length > 0 ? [{ type: "found" as const, sources: found }] : []),
    ...withSources(body, objects(response.cited_web_search_results).flatMap(pageOf)),
  ];
}

function artifactOf(attributes: Map<string, string>, body: string): SourcePart {
  const kind = attributes.get("contentType")?.replace(/^.*\/(?:x-)?/, "");
  const language = kind === "markdown" || kind === "plain" ? undefined : kind;
  const document = {
    key: attributes.get("artifact_id") ?? "",
    title: attributes.get("title"),
    language,
    text: body,
  };
  return { type: "call", name: "artifact", args: {}, document };
}
