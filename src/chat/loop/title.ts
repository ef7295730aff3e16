import { autoTitle, filesOf, type Message, type Part, textOf, titleFrom } from "../../domain";
import { ask, DEMO_MODEL, isOnDevice, question } from "../../providers";
import { transcriptOf } from "../context/transcript";
import type { Dependencies } from "./dependencies";
import { type Extension, streamFor } from "./seams";

const INSTRUCTION =
  "Write a title of at most six words for the conversation that you are given, in its language. Reply with the title alone.";
const SAMPLE_CHARS = 3000;
/** A chat that has had no whole answer by here keeps its first title. */
const LATEST_DEPTH = 9;
const PATIENCE_MS = 60_000;

/** The title that a chat has at once, from its first message. */
export function firstTitle(parts: readonly Part[]): string {
  const words = textOf(parts)
    .slice(0, 1000)
    .replace(/@fn(?:-url)?:\S+/g, "");
  return titleFrom(words) || titleFrom(filesOf(parts)[0]?.name ?? textOf(parts));
}

function isWholeAnswer({ role, status, parts }: Message): boolean {
  return role === "assistant" && status === "done" && parts.at(-1)?.type !== "call";
}

/** Has the model name a chat after its first whole answer, unless the user named it first. */
export const chatTitles: Extension = {
  // Not awaited: the next message need not wait for a title.
  afterAnswer: ({ answer }, deps) => void improveTitle(deps, answer).catch(console.error),
};

async function improveTitle(deps: Dependencies, answer: Message): Promise<void> {
  const { store, config } = deps;
  const { model, chatId } = answer;
  if (answer.depth > LATEST_DEPTH || answer.role !== "assistant" || !model || model === DEMO_MODEL)
    return;
  // There, a title would keep the next message waiting, and be a poor one.
  if (isOnDevice(model)) return;
  if (!((await store.read.setting(autoTitle)) ?? config.autoTitle)) return;
  const branch = await store.read.branch(answer.id);
  if (branch.slice(0, -1).some(isWholeAnswer)) return;
  const provisional = firstTitle(branch[0]?.parts ?? []);
  const stored = await store.read.get("chats", chatId);
  // Of several compared answers, only one asks.
  if (stored?.title !== provisional || (answer.compareId && stored.leafId !== answer.id)) return;

  const request = question(model, INSTRUCTION, transcriptOf(branch).slice(0, SAMPLE_CHARS));
  const reply = await ask(
    streamFor(deps, "title", stored),
    request,
    AbortSignal.timeout(PATIENCE_MS),
  );
  const line = reply.ok ? titleFrom(reply.value) : "";
  const title = line.replace(/^[\s#*"'“「]*(?:title:[\s*"“]*)?|[\s*"'”」.。]+$/gi, "");
  if (!title) return;
  await store.write((tx) =>
    tx.update("chats", chatId, (chat) => (chat.title === provisional ? { title } : {})),
  );
}
