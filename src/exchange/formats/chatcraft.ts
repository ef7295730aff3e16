import { type RawEntry, titleFrom } from "../../domain";
import { decodeBase64, isObject, type JsonObject } from "../../lib";
import { openScratch, type Scratch } from "../../store";
import { derivedId } from "../derived-id";
import { addSourceChat, isKeepableId } from "../import/chats/add-chat";
import { label, list, object, objects, text, timeMs } from "../import/fields";
import type { Job } from "../import/job";
import type { JsonPath } from "../import/json-stream";
import { noteLeft, noteSkipped, noteSource } from "../import/report";
import type { SourceFile } from "../import/source-chat";
import { readChatCraftChat } from "./chatcraft-chat";

/** Where a `dexie-export-import` file has the rows of its tables. */
export const CHATCRAFT_ROWS: JsonPath = ["data", "data", "*", "rows", "*"];

const FORMAT = "chatcraft";

interface ChatCraftImport {
  /** False for a row that is not ChatCraft's. */
  take(row: JsonObject, chars: number): Promise<boolean>;
  /** Assembles the chats. After a break, only those whose messages all arrived. */
  finish(broken: boolean): Promise<void>;
  discard(): Promise<void>;
}

/**
 * A backup has all chats, then all messages in no useful order, so the rows wait on disk. Rows are
 * told apart by their fields, as their table's name may come after them.
 */
export function importChatCraft(job: Job): ChatCraftImport {
  const tools = new Map<string, string>();
  let scratch: Scratch | undefined;

  async function addRecord(raw: RawEntry, chars: number): Promise<boolean> {
    const entry = await job.batches.admit(raw);
    if (entry) await job.batches.add([entry], "missing", chars);
    if (entry?.table === "modules" && entry.record.tools.length === 0)
      job.report.notes.push(
        `A function was kept as it is, but does not compile. Open it at /f/${entry.record.id} to see why.`,
      );
    return entry !== undefined;
  }

  async function addChat(rows: Scratch, chat: JsonObject, broken: boolean): Promise<void> {
    const ids = list(chat.messageIds).map((id) => `message ${label(id)}`);
    const messages = (await rows.getMany(ids)).filter(isObject);
    if (broken && messages.length < ids.length) {
      const title = label(chat.summary) ?? "Untitled chat";
      return noteSkipped(job.report, "chat", title, "The file breaks off before all its messages");
    }
    const refs = objects(chat.fileRefs);
    const stored = await rows.getMany(refs.map(({ id }) => `file ${label(id)}`));
    const files = refs.map((ref, index) => readFile(ref, object(stored[index])));
    const chars = messages.reduce((sum, message) => sum + text(message.text).length, 0);
    await addSourceChat(job, FORMAT, readChatCraftChat({ chat, messages, files, tools }), chars);
  }

  return {
    async take(row, chars) {
      const kind = kindOf(row);
      if (!kind) return false;
      noteSource(job.report, "ChatCraft");
      const at = timeMs(row.date) ?? 0;
      const times = { createdAt: at, updatedAt: at };
      if (kind === "function") {
        const given = label(row.id);
        const id = isKeepableId(given) ? given : await derivedId(FORMAT, given ?? row.code);
        // ChatCraft ran the module for these, which stands in where the source computes them.
        const tool = {
          name: text(row.name),
          description: text(row.description),
          parameters: object(row.parameters),
        };
        const record = {
          id,
          ...times,
          source: row.code,
          tools: [tool],
          autoRun: [],
          origin: FORMAT,
        };
        if (await addRecord({ table: "modules", record }, chars)) tools.set(given ?? id, id);
      } else if (kind === "starred") {
        const id = await derivedId(FORMAT, "starred", row.text);
        const name = titleFrom(text(row.text));
        const record = { id, ...times, kind: "toolkit", name, text: row.text, tools: [] };
        await addRecord({ table: "prompts", record }, chars);
      } else if (kind === "shared") {
        noteLeft(job.report, "The list of shared chats", label(row.summary, row.url) ?? "A chat");
      } else {
        scratch ??= await openScratch(job.store);
        await scratch.put(`${kind} ${label(row.id)}`, row, chars);
      }
      return true;
    },
    async finish(broken) {
      if (!scratch) return;
      for await (const chat of scratch.withPrefix("chat ")) {
        job.signal.throwIfAborted();
        await addChat(scratch, object(chat), broken);
      }
    },
    discard: async () => scratch?.discard(),
  };
}

function kindOf(
  row: JsonObject,
): "chat" | "message" | "function" | "file" | "starred" | "shared" | undefined {
  if ("messageIds" in row) return "chat";
  if ("chatId" in row && "type" in row) return "message";
  if ("code" in row && "name" in row) return "function";
  if ("content" in row && "size" in row) return "file";
  if ("url" in row && "chat" in row) return "shared";
  return typeof row.text === "string" && "usage" in row ? "starred" : undefined;
}

function readFile(ref: JsonObject, row: JsonObject): SourceFile {
  const bytes = bytesOf(object(row.content));
  return {
    type: "file",
    name: label(ref.name, row.name) ?? "file",
    mime: label(row.type),
    blob: bytes === undefined ? undefined : new Blob([bytes]),
    text: label(row.text),
  };
}

/** A File is written with one character for each byte, in the low half; a Blob as base64. */
function bytesOf({ stringContents, data }: JsonObject): BlobPart | undefined {
  if (typeof data === "string") return decodeBase64(data);
  if (typeof stringContents !== "string") return undefined;
  if (/[\u0100-\uf77f\uf800-\uffff]/.test(stringContents)) return stringContents;
  return Uint8Array.from({ length: stringContents.length }, (_, index) =>
    stringContents.charCodeAt(index),
  );
}
