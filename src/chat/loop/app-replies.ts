import {
  type Failure,
  type FilePart,
  forModelOf,
  type Message,
  type Part,
  phrase,
  textOf,
} from "../../domain";
import { readAttachment } from "../../files/read-attachment";
import { ask, imageModel, question } from "../../providers";
import { estimateTextTokens } from "../context/context";
import { readContext } from "../context/read-context";
import { transcriptOf } from "../context/transcript";
import { screenTexts } from "../hooks/screening";
import { startWriting } from "./answer-writer";
import type { Dependencies } from "./dependencies";
import { NO_MODEL } from "./model-round";
import { streamFor } from "./seams";

/** Where a task puts what it has so far. */
interface Output {
  setText(text: string): void;
  addFile(file: File): Promise<Failure | undefined>;
}

type Task = (
  deps: Dependencies,
  message: Message,
  output: Output,
  signal: AbortSignal,
) => Promise<Failure | undefined>;

const SUMMARISE =
  "Summarise the conversation that you are given, so that it can go on from your summary alone. Keep goals, decisions, facts, names, code that matters and open questions. Write in its language, and reply with the summary alone.";
const UNKNOWN_WINDOW_TOKENS = 32_000;
const SMALLEST_PIECE_CHARS = 2000;

/** A long history is summarised a piece at a time, each request carrying the summary so far. */
const summarise: Task = async (deps, message, output, signal) => {
  const { store, models } = deps;
  const chat = await store.read.get("chats", message.chatId);
  const stream = streamFor(deps, "summary", chat, { without: message.withoutHooks });
  const model = message.model ?? (await models.defaultModel());
  if (!model) return NO_MODEL;
  const covered = (await readContext(store.read, message.parentId)).filter(
    ({ depth, kind }) => kind === "summary" || depth < (message.keepFromDepth ?? message.depth),
  );
  let rest = transcriptOf(forModelOf(chat, covered));
  const windowTokens = (await models.info(model))?.contextTokens ?? UNKNOWN_WINDOW_TOKENS;
  let pieceChars = Math.ceil((rest.length * windowTokens) / 2 / estimateTextTokens(rest));
  let summary = "";
  while (rest && !signal.aborted) {
    const before = summary && `A summary of what came before:\n${summary}\n\nIt went on:\n`;
    const request = question(model, SUMMARISE, before + rest.slice(0, pieceChars));
    const reply = await ask(stream, request, signal, (text) => output.setText(text));
    if (reply.ok) [summary, rest] = [reply.value, rest.slice(pieceChars)];
    else if (reply.error.kind === "context-too-long" && pieceChars > SMALLEST_PIECE_CHARS)
      pieceChars = Math.ceil(Math.min(pieceChars, rest.length) / 2);
    else return reply.error;
  }
  return summary.trim() || signal.aborted
    ? undefined
    : { kind: "other", message: phrase("turn.no-summary") };
};

const callHandler: Task = async ({ store, handlers }, message, output, signal) => {
  const source = await store.read.get("messages", message.sourceId ?? "");
  const author = source?.role === "assistant" ? "model" : "user";
  let text = "";
  for await (const event of (await handlers()).reply(textOf(source?.parts ?? []), author, signal)) {
    if (event.type === "failed") return event.failure;
    if (event.type === "text") output.setText((text += event.text));
    const failure = event.type === "file" ? await output.addFile(event.file) : undefined;
    if (failure) return failure;
  }
  return undefined;
};

const drawImage: Task = async (deps, message, output, signal) => {
  const { store, media } = deps;
  const source = await store.read.get("messages", message.sourceId ?? "");
  const prompt = textOf(source?.parts ?? []).replace(/^\/image\s+/, "");
  const chat = await store.read.get("chats", message.chatId);
  const site = { purpose: "image", chat, without: message.withoutHooks } as const;
  const screened = await screenTexts(deps, site, (await imageModel(deps)) ?? "", [prompt]);
  if (!screened.ok) return screened.error;
  const image = await (await media()).generateImage(screened.value.join(""), signal);
  return image.ok ? output.addFile(image.value) : image.error;
};

const TASKS: Record<string, Task> = { summary: summarise, handler: callHandler, image: drawImage };

/** Writes a message that comes from the app: a handler's reply, a summary or an image. */
export async function runAppReply(
  deps: Dependencies,
  message: Message,
  control: AbortController,
): Promise<void> {
  const { store } = deps;
  const { signal } = control;
  let text = "";
  const files: FilePart[] = [];
  const parts = (): Part[] => (text ? [{ type: "text", text }, ...files] : [...files]);
  const writer = startWriting(deps, message, parts, control);

  const output: Output = {
    setText(next) {
      text = next;
      writer.touch();
    },
    async addFile(file) {
      const read = await readAttachment(store, file, { signal });
      if (!read.ok) return { kind: "other", message: phrase("quoted", { text: read.error }) };
      const document = read.value.textId && (await store.files.get(read.value.textId));
      if (document) text += await document.text();
      else files.push(read.value);
      writer.touch();
      return undefined;
    },
  };
  const failure = await TASKS[message.kind ?? ""]?.(deps, message, output, signal);
  if (signal.aborted) return writer.finish({ status: "stopped" });
  return writer.finish({ status: failure ? "failed" : "done", failure });
}
