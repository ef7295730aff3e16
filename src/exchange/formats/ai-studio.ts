import type { Source } from "../../domain";
import { isObject, type JsonObject } from "../../lib";
import { shortHash } from "../derived-id";
import { offsetsIn, pageOf } from "../import/citations";
import {
  dataUrl,
  label,
  list,
  number,
  object,
  objects,
  printed,
  roleOf,
  text,
  timeMs,
} from "../import/fields";
import {
  type Format,
  inSequence,
  type Leave,
  type SourceMessage,
  type SourcePart,
} from "../import/source-chat";

/** One chat to a file in Google Drive, which is named after it. A message is a run of `chunks` of one role. */
export const aiStudio: Format = {
  id: "ai-studio",
  name: "Google AI Studio",
  recognises: (value) => isObject(value.chunkedPrompt),
  read(value, { fileName, leave }) {
    const prompt = object(value.chunkedPrompt);
    const model = label(object(value.runSettings).model)?.replace(/^models\//, "");
    const messages: SourceMessage[] = [];
    for (const chunk of objects(prompt.chunks)) {
      const role = roleOf(chunk.role) === "user" ? "user" : "assistant";
      let message = messages.at(-1);
      if (message?.role !== role) {
        message = {
          key: message?.key ?? "",
          role,
          parts: [],
          atMs: timeMs(chunk.createTime),
          model,
        };
        messages.push(message);
      }
      // Chunks have no ids, and are edited in place. So a key stands for all that was said so far.
      message.key = shortHash(message.key + role + text(chunk.text));
      message.parts.push(...partsOf(chunk, leave));
      message.error ??= label(chunk.errorMessage);
    }
    if (objects(prompt.pendingInputs).some((input) => text(input.text)))
      leave("Prompts that were not sent");
    const title = fileName.replace(/(?: \(\d+\))?(?:\.json|\.txt)?$/i, "");
    const system = object(value.systemInstruction);
    return {
      id: printed([title, messages[0]?.key]),
      title,
      systemPrompt: [system, ...objects(system.parts)].map((each) => text(each.text)).join(""),
      current: messages.at(-1)?.key,
      messages: inSequence(messages),
    };
  },
};

function partsOf(chunk: JsonObject, leave: Leave): SourcePart[] {
  const pieces = objects(chunk.parts);
  const words = label(chunk.text) ?? pieces.map((piece) => text(piece.text)).join("");
  const others = othersIn(chunk);
  const rest = others.length > 0 ? others : pieces.flatMap(othersIn);
  if (chunk.isThought === true) return [{ type: "reasoning", text: words }, ...rest];
  if (chunk.branchParent ?? chunk.branchChildren)
    leave("Links between a chat and its branches, which are chats of their own");

  const grounding = object(chunk.grounding);
  const queries = list(grounding.webSearchQueries).map(text);
  const pages = objects(grounding.groundingSources);
  const segments = objects(grounding.corroborationSegments);
  const offsetAt = offsetsIn(segments.length > 0 ? words : "", "bytes");
  const citations = segments.flatMap((segment) => {
    const end = offsetAt(number(segment.index) ?? -1);
    const page = pages.find(({ referenceNumber }) => referenceNumber === segment.footnoteNumber);
    return directPage(page ?? segment).map((source) => ({ start: end, end, source }));
  });
  const sources = pages.flatMap(directPage);
  return [
    ...(queries.length > 0
      ? [{ type: "reasoning" as const, text: "", step: { action: "search", queries } }]
      : []),
    {
      type: "text",
      text: words,
      ...(citations.length > 0 && { citations }),
      ...(sources.length > 0 && { sources }),
    },
    ...rest,
  ];
}

/** Without the redirect that AI Studio puts before each address. */
function directPage(page: JsonObject): Source[] {
  const query = /^https:\/\/www\.google\.com\/url\?(.*)/.exec(text(page.uri))?.[1];
  return pageOf({ ...page, url: new URLSearchParams(query).get("q") });
}

/** All that a chunk or one of its parts holds beside text. */
function othersIn(chunk: JsonObject): SourcePart[] {
  return Object.entries(chunk).flatMap(([key, value]): SourcePart | [] => {
    if (!isObject(value)) return [];
    const name = key
      .replace(/^(?:inline|drive)/, "")
      .replace("Data", "file")
      .toLowerCase();
    if (key.startsWith("inline"))
      return { type: "file", name, url: dataUrl(value.data, value.mimeType) };
    const id = encodeURIComponent(text(value.id));
    if (key.startsWith("drive"))
      return {
        type: "file",
        name: `The ${name} in Google Drive`,
        url: `https://drive.google.com/file/d/${id}`,
      };
    switch (key) {
      case "youtubeVideo":
        return { type: "text", text: `https://www.youtube.com/watch?v=${id}` };
      case "executableCode":
        return { type: "call", name: "python", args: { code: value.code } };
      case "codeExecutionResult":
        return {
          type: "result",
          text: text(value.output),
          failed: /FAIL|DEADLINE/.test(text(value.outcome)),
        };
      case "functionCall":
        return { type: "call", name: text(value.name), args: value.args };
      case "functionResponse":
        return { type: "result", name: label(value.name), text: printed(value.response) };
      default:
        return [];
    }
  });
}
