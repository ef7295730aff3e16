import {
  type Chat,
  type FilePart,
  filesOf,
  isImage,
  type Message,
  type ModelRef,
  type TextPart,
} from "../../domain";
import { toBase64 } from "../../lib";
import type { ModelRequest, RequestImage } from "../../providers";
import type { Store } from "../../store";
import type { ToolInfo } from "../../tools";
import type { Dependencies } from "../loop/dependencies";
import { projectOf, toolsOfChat } from "./chat-tools";
import { ATTACHMENT_MODEL_CHARS } from "./context";
import { cue, turnsOf } from "./history";
import { readContext } from "./read-context";

const MOST_BYTES_PER_CHAR = 4;

/** The request that continues `answer`, and its tools by the names that they have in it. */
export async function buildRequest(
  { store, models, toolbox }: Dependencies,
  chat: Chat,
  answer: Message,
  model: ModelRef,
): Promise<{ request: ModelRequest; tools: Map<string, ToolInfo> }> {
  const [context, project] = await Promise.all([
    readContext(store.read, answer.id),
    projectOf(store, chat),
  ]);
  const tools = await toolsOfChat({ store, toolbox }, chat, await models.info(model));
  const alias = (ref: string): string | undefined =>
    [...tools].find(([, tool]) => tool.ref === ref)?.[0];

  const shared = project?.files ?? [];
  const files = [...shared, ...context.flatMap(({ parts }) => filesOf(parts))];
  const blind = files.some(isImage) && (await models.info(model))?.vision === false;
  const loaded = new Map<FilePart, TextPart | RequestImage>();
  for (const part of files) loaded.set(part, await loadFile(store, part, blind));
  const file = (part: FilePart): TextPart | RequestImage => loaded.get(part) ?? note(part, "");

  const turns = turnsOf(context, { file, alias }, shared.map(file));
  const toolPrompts = new Set([...tools.values()].map(({ prompt }) => prompt));
  const request: ModelRequest = {
    model,
    system: [project?.instructions, chat.systemPrompt, ...toolPrompts]
      .filter((section) => section?.trim())
      .join("\n\n"),
    turns: [...turns, ...cue(turns)],
    tools: [...tools].map(([name, { description, parameters }]) => ({
      name,
      description,
      parameters,
    })),
    forceTool: answer.forceTool && answer.parts.length === 0 ? alias(answer.forceTool) : undefined,
    params: chat.params,
  };
  return { request, tools };
}

async function loadFile(
  store: Store,
  part: FilePart,
  blind: boolean,
): Promise<TextPart | RequestImage> {
  const image = isImage(part);
  if (image && blind) return note(part, "This model cannot see images.");
  if (!image && !part.textId) return note(part, "It has no text; a tool may be able to read it.");
  const blob = await store.files.get(part.textId ?? part.fileId).catch(() => undefined);
  if (!blob) return note(part, "Its content is not on this device.");
  if (image)
    return {
      type: "image",
      mime: part.mime,
      base64: toBase64(new Uint8Array(await blob.arrayBuffer())),
    };

  const start = await blob.slice(0, ATTACHMENT_MODEL_CHARS * MOST_BYTES_PER_CHAR + 1).text();
  const content =
    start.length > ATTACHMENT_MODEL_CHARS
      ? `${start.slice(0, ATTACHMENT_MODEL_CHARS)}\n[Only the start of the file is shown.]`
      : start;
  return {
    type: "text",
    text: `<attachment name=${JSON.stringify(part.name)}>\n${content}\n</attachment>`,
  };
}

function note(part: FilePart, why: string): TextPart {
  return { type: "text", text: `[The file ${JSON.stringify(part.name)} is attached. ${why}]` };
}
