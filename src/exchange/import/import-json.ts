import { LIMITS } from "../../domain";
import { isObject } from "../../lib";
import { CHATCRAFT_ROWS, importChatCraft } from "../formats/chatcraft";
import { FORMATS } from "../formats/formats";
import { baseName, type Member } from "./archive";
import { WriteError } from "./batches";
import { createItemReader, PROBLEMS } from "./item-reader";
import type { Job } from "./job";
import { type JsonPath, type JsonPiece, splitJson } from "./json-stream";
import { importOwnFile, isOwnFile } from "./own-files";
import { noteLeft, noteSkipped } from "./report";

const LIMIT_CHARS = LIMITS.importConversationBytes;

const LISTS = [["*"], CHATCRAFT_ROWS, ...FORMATS.flatMap((format) => format.lists ?? [])];

const startsWith = (path: JsonPath, start: JsonPath): boolean =>
  start.every((key, index) => key === path[index]);
const leadsToList = (path: JsonPath): boolean =>
  LISTS.some((items) => items.length > path.length && startsWith(items, path));
const isAt = (path: JsonPath, items: JsonPath): boolean =>
  path.length === items.length && startsWith(path, items);
const hasContent = (value: unknown): boolean =>
  typeof value === "object" && value !== null && Object.keys(value).length > 0;

/**
 * Imports what a JSON file holds, whichever app wrote it. Resolves to false if it holds nothing
 * that is known here. If it breaks off, what came before is kept and the break is thrown.
 */
export async function importJson(job: Job, member: Member): Promise<boolean> {
  const chatCraft = importChatCraft(job);
  const items = createItemReader(job, baseName(member));
  /** The fields of a root object, which may turn out to be one conversation. */
  let root = new Map<string, unknown>();
  let rootChars = 0;
  /** The root held a list, so it is no conversation itself. */
  let isWrapper = false;
  let recognised = false;

  async function takeRoot(): Promise<void> {
    const value = Object.fromEntries(root);
    const [chars, wrapped] = [rootChars, isWrapper];
    [root, rootChars, isWrapper] = [new Map<string, unknown>(), 0, false];
    if (isOwnFile(value)) {
      recognised = true;
      await importOwnFile(job, value, chars);
    } else if (!wrapped || FORMATS.some((format) => format.recognises(value))) {
      if (hasContent(value)) await items.take(value, chars);
    } else {
      await items.endList();
      const others = Object.keys(value).filter((key) => hasContent(value[key]));
      if (items.recognised())
        for (const key of others) noteLeft(job.report, "Other sections of the file", key);
    }
  }

  async function takeItem({ path, value, chars, problem }: JsonPiece): Promise<void> {
    isWrapper = true;
    if (problem) return items.refuse(problem);
    const owner = FORMATS.find((format) => format.lists?.some((list) => isAt(path, list)));
    const chats = (isObject(value) && owner?.unwrap?.(value, path)) || [value];
    for (const chat of chats) await items.take(chat, chars / chats.length);
  }

  async function take(piece: JsonPiece | "end"): Promise<void> {
    job.signal.throwIfAborted();
    if (piece === "end") return takeRoot();
    const { path, value, chars, problem } = piece;
    if (isAt(path, CHATCRAFT_ROWS)) {
      isWrapper = true;
      if (problem) noteSkipped(job.report, "other", "A row", PROBLEMS[problem]);
      if (isObject(value) && (await chatCraft.take(value, chars))) recognised = true;
    } else if (LISTS.some((list) => isAt(path, list))) await takeItem(piece);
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
    await items.endList();
    await chatCraft.finish(false);
  } finally {
    await chatCraft.discard();
  }
  return recognised || items.recognised();
}
