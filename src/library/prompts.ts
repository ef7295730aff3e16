import {
  type ChatSetup,
  defaultSystemPrompt,
  LIMITS,
  phrase,
  type Prompt,
  typedSystemPrompt,
} from "../domain";
import { formatBytes, utf8 } from "../lib";
import type { Reader, Store, Unsaved } from "../store";
import { keepWordings, type Wording } from "./versions";

/** What a toolkit sets on a chat. One without a model leaves the chat's as it is. */
export function setupOf({ text, tools, model }: Prompt): Partial<ChatSetup> {
  return { systemPrompt: text, tools, ...(model && { model }) };
}

/** Stores a new or edited prompt. Its history gains the text that it had, and those that were tried on the way. */
export function savePrompt(
  store: Store,
  prompt: Unsaved<Prompt>,
  tried: readonly Wording[] = [],
): Promise<Prompt> {
  const { id, name, text, tools, model } = prompt;
  return store.write(async (tx) => {
    const before = await tx.get("prompts", id);
    await keepWordings(tx, id, [{ text: before?.text ?? "" }, ...tried, { text }]);
    return (
      (await tx.update("prompts", id, { name, text, tools, model })) ?? tx.put("prompts", prompt)
    );
  });
}

/** Why the text cannot be a prompt, if it is too long. */
export function lengthProblem(text: string): string | undefined {
  const limit = LIMITS.messageBytes;
  if (text.length <= limit && utf8(text).length <= limit) return undefined;
  return `This is over the limit of ${formatBytes(limit)}, so it is not stored. Shorten it, or attach it as a file.`;
}

/** Only a default system prompt that was typed on this device can mention tools. */
export function typeDefaultPrompt(store: Store, text: string): Promise<void> {
  return store.write(async (tx) => {
    await tx.set(defaultSystemPrompt, text);
    await tx.set(typedSystemPrompt, text);
  });
}

/** The default system prompt that came in a file, while it awaits the user's review. Works in a live query. */
export async function offeredDefaultPrompt(read: Reader): Promise<string | undefined> {
  const record = await read.get("settings", defaultSystemPrompt.id);
  return record?.offered === record?.value ? undefined : record?.offered;
}

/** Takes the offered prompt, or declines it. Either way the history keeps the text that is not in use. */
export function settleOfferedPrompt(store: Store, take: boolean): Promise<void> {
  const { id } = defaultSystemPrompt;
  return store.write(async (tx) => {
    const [own, offered] = [await tx.setting(defaultSystemPrompt), await offeredDefaultPrompt(tx)];
    if (offered === undefined) return;
    const unused = take
      ? { text: own, note: phrase("version.replaced-by-import") }
      : { text: offered, note: phrase("version.from-import") };
    await keepWordings(tx, id, [unused]);
    await tx.update("settings", id, { offered: undefined, ...(take && { value: offered }) });
  });
}
