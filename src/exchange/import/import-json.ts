import { LIMITS } from "../../domain";
import { formatBytes, isObject, type JsonObject, messageOf } from "../../lib";
import { CHATCRAFT_ROWS, importChatCraft } from "../formats/chatcraft";
import { FORMATS } from "../formats/formats";
import { addSourceChat } from "./add-chat";
import type { Member } from "./archive";
import { WriteError } from "./batches";
import { label } from "./fields";
import type { Job } from "./job";
import { type JsonPath, type JsonPiece, splitJson } from "./json-stream";
import { importOwnFile, isOwnFile } from "./own-files";
import { noteSkipped, noteSource } from "./report";
import type { SourceChat } from "./source-chat";

const LIMIT_CHARS = LIMITS.importConversationBytes;
const PROBLEMS = {
  invalid: "It is not valid JSON",
  "too-large": `It is over the limit of ${formatBytes(LIMIT_CHARS)} for one conversation`,
};

const MOST_DOUBTFUL = 200;

const LISTS = [["*"], CHATCRAFT_ROWS, ...FORMATS.flatMap((format) => format.lists ?? [])];

const startsWith = (path: JsonPath, start: JsonPath): boolean =>
  start.every((key, index) => key === path[index]);
const leadsToList = (path: JsonPath): boolean =>
  LISTS.some((items) => items.length > path.length && startsWith(items, path));
const isAt = (path: JsonPath, items: JsonPath): boolean =>
  path.length === items.length && startsWith(path, items);

/**
 * Imports what a JSON file holds, whichever app wrote it. Resolves to false if it holds nothing
 * that is known here. If it breaks off, what came before is kept and the break is thrown.
 */
export async function importJson(job: Job, member: Member): Promise<boolean> {
  const chatCraft = importChatCraft(job);
  const items = createItemReader(job);
  /** The fields of a root object, which may turn out to be one conversation. */
  let root = new Map<string, unknown>();
  let rootChars = 0;
  let recognised = false;

  async function takeRoot(): Promise<void> {
    const value = Object.fromEntries(root);
    const chars = rootChars;
    [root, rootChars] = [new Map<string, unknown>(), 0];
    if (isOwnFile(value)) {
      recognised = true;
      await importOwnFile(job, value, chars);
    } else if (FORMATS.some((format) => format.recognises(value)))
      await items.take({ path: [], value, chars });
  }

  async function take(piece: JsonPiece | "end"): Promise<void> {
    job.signal.throwIfAborted();
    if (piece === "end") return takeRoot();
    const { path, value, chars, problem } = piece;
    if (isAt(path, CHATCRAFT_ROWS)) {
      if (problem) noteSkipped(job.report, "other", "A row", PROBLEMS[problem]);
      if (isObject(value) && (await chatCraft.take(value, chars))) recognised = true;
    } else if (LISTS.some((list) => isAt(path, list))) await items.take(piece);
    else if (isAt(path, ["data", "databaseName"])) recognised ||= value === "ChatCraftDatabase";
    else if (path.length === 1) {
      rootChars += chars;
      const fault = rootChars > LIMIT_CHARS ? "too-large" : problem;
      if (fault) throw new Error(PROBLEMS[fault].replace("It", "it"));
      root.set(path[0] ?? "", value);
    }
  }

  try {
    try {
      for await (const piece of splitJson(job.read(member), leadsToList, LIMIT_CHARS))
        await take(piece);
    } catch (error) {
      if (!job.signal.aborted && !(error instanceof WriteError)) await chatCraft.finish(true);
      throw error;
    }
    await chatCraft.finish(false);
  } finally {
    await chatCraft.discard();
  }
  return recognised || items.recognised();
}

/** Reads the items of a list. Those of no known shape count as skipped chats only if others are chats. */
function createItemReader(job: Job): {
  take(piece: JsonPiece): Promise<void>;
  recognised(): boolean;
} {
  let position = 0;
  let recognised = false;
  const doubtful: [name: string, reason: string][] = [];
  let unlisted = 0;

  function skip(value: unknown, reason: string): void {
    const fields: JsonObject = isObject(value) ? value : {};
    const name = label(fields.title, fields.name, fields.topic) ?? `Item ${position}`;
    if (recognised) noteSkipped(job.report, "chat", name, reason);
    else if (doubtful.length < MOST_DOUBTFUL) doubtful.push([name, reason]);
    else unlisted++;
  }

  async function takeChat(value: unknown, chars: number): Promise<void> {
    position++;
    const format = isObject(value) && FORMATS.find((each) => each.recognises(value));
    if (!format) return skip(value, "It is not a conversation of a known format");
    recognised = true;
    noteSource(job.report, format.name);
    for (const [name, reason] of doubtful.splice(0)) noteSkipped(job.report, "chat", name, reason);
    for (; unlisted > 0; unlisted--)
      noteSkipped(job.report, "chat", "An item", "It could not be read");

    let chat: SourceChat;
    try {
      chat = format.read(value);
    } catch (error) {
      return skip(value, `It could not be read (${messageOf(error)})`);
    }
    await addSourceChat(job, format.id, chat, chars);
  }

  return {
    recognised: () => recognised,
    async take({ path, value, chars, problem }) {
      if (problem) {
        position++;
        recognised ||= problem === "too-large";
        return skip(value, PROBLEMS[problem]);
      }
      const owner = FORMATS.find((format) => format.lists?.some((list) => isAt(path, list)));
      const chats = (isObject(value) && owner?.unwrap?.(value, path)) || [value];
      for (const chat of chats) await takeChat(chat, chars / chats.length);
    },
  };
}
