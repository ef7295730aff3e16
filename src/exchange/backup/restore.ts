import {
  descriptorOf,
  type Entry,
  fileIdsIn,
  type FileRef,
  LIMITS,
  type Message,
  newChat,
  phrase,
} from "../../domain";
import {
  decodeText,
  inertBlob,
  isObject,
  type JsonObject,
  newerFormat,
  parseJson,
  parseWithBytes,
} from "../../lib";
import { baseName, blobOf, type Member } from "../import/archive";
import { label, number, object, tableNamed, text } from "../import/fields";
import type { Job } from "../import/job";
import { ImportError } from "../import/own-files";
import { noteSkipped, noteSource } from "../import/report";
import { linesOf } from "../import/text-stream";
import { BACKUP } from "./format";

const SMALL_FILE_BYTES = 16 * 2 ** 20;

function memberNamed(members: readonly Member[], name: string): Member | undefined {
  return members.find((member) => baseName(member).toLowerCase() === name);
}

async function smallText(members: readonly Member[], name: string): Promise<string | undefined> {
  const member = memberNamed(members, name);
  const blob = member && (await blobOf(member, SMALL_FILE_BYTES));
  return blob && decodeText(new Uint8Array(await blob.arrayBuffer()));
}

/** The member with the records, if the files are those of a backup. Throws for one that cannot be restored. */
export async function findRecords(members: readonly Member[]): Promise<Member | undefined> {
  const manifest = parseJson((await smallText(members, BACKUP.manifest)) ?? "");
  if (!isObject(manifest) || manifest.format !== BACKUP.format) return undefined;
  if ((number(manifest.version) ?? 0) > BACKUP.version)
    throw new ImportError(newerFormat("backup"));
  const records = memberNamed(members, BACKUP.records);
  if (!records) throw new Error(`it has no ${BACKUP.records}`);
  return records;
}

/** Merges a backup into the store. If it breaks off, the whole chats before the break are kept. */
export async function restoreBackup(
  job: Job,
  members: readonly Member[],
  records: Member,
): Promise<void> {
  noteSource(job.report, "a backup");
  job.report.secrets ??= await smallText(members, BACKUP.secrets);

  // Version 1 had no bytes, so nothing in it is escaped.
  const manifest = object(parseJson((await smallText(members, BACKUP.manifest)) ?? ""));
  const parse = (number(manifest.version) ?? 1) < 2 ? parseJson : parseWithBytes;
  const seenFiles = new Set<string>();
  async function add(group: Entry[], chars: number): Promise<void> {
    job.signal.throwIfAborted();
    if (group.length === 0) return;
    for (const file of group.flatMap(filesNamedBy)) await restoreFile(job, file, seenFiles);
    await job.batches.add(group, "newer", chars);
  }

  // Messages wait for the chat that follows them, so a break cannot leave half of one.
  let waiting: { chatId?: string; entries: Entry[]; chars: number } = { entries: [], chars: 0 };
  const lines = { all: 0, damaged: 0 };
  for await (const line of linesOf(job.read(records), LIMITS.importConversationBytes)) {
    const { table: written, record } = object(parse(line ?? ""));
    lines.all++;
    if (typeof written !== "string") {
      lines.damaged++;
      noteSkipped(job.report, "other", `Record ${lines.all}`, "Its line is damaged or too long");
      continue;
    }
    const table = tableNamed(written);
    const entry =
      (await job.batches.admit({ table, record })) ??
      standIn(table, object(record), waiting.entries);
    if (!entry) continue;
    const chatId =
      entry.table === "messages"
        ? entry.record.chatId
        : entry.table === "chats"
          ? entry.record.id
          : undefined;
    if (chatId !== waiting.chatId) {
      await add(waiting.entries, waiting.chars);
      waiting = { chatId, entries: [], chars: 0 };
    }
    waiting.entries.push(entry);
    waiting.chars += line?.length ?? 0;
    if (entry.table === "messages") continue;
    await add(waiting.entries, waiting.chars);
    waiting = { entries: [], chars: 0 };
  }
  await add(waiting.entries, waiting.chars);
  if (lines.all === 0) job.report.notes.push("The backup holds no records.");
  else if (lines.damaged === lines.all)
    throw new Error(`its ${BACKUP.records} does not have one record a line`);
}

function filesNamedBy({ table, record }: Entry): FileRef[] {
  const others = fileIdsIn(table, record).map((id) => ({ id, mime: "" }));
  return [...descriptorOf(table).files(record), ...others];
}

async function restoreFile(job: Job, { id, mime }: FileRef, seen: Set<string>): Promise<void> {
  if (seen.has(id)) return;
  seen.add(id);
  if (await isReadable(await job.store.files.getLocal(id))) return;
  const member = job.attachment(id);
  const blob = member && (await blobOf(member, LIMITS.importFileBytes));
  if (!blob || (await job.batches.putFile(inertBlob(blob, mime))) !== id) job.report.missingFiles++;
}

/** A browser keeps a blob's bytes apart from its record, and can lose them. */
async function isReadable(blob: Blob | undefined): Promise<boolean> {
  return !!(await blob
    ?.slice(0, 1)
    .arrayBuffer()
    .catch(() => undefined));
}

/**
 * Holds the place of a damaged chat or message, so that what hangs from it can still be reached.
 * Its time is zero, so it never replaces a sound copy and any sound copy replaces it.
 */
function standIn(table: string, damaged: JsonObject, before: readonly Entry[]): Entry | undefined {
  const id = text(damaged.id).slice(0, 512);
  const chatId = text(damaged.chatId).slice(0, 512);
  const last = before.at(-1);
  if (table === "chats" && last?.table === "messages" && last.record.chatId === id) {
    const { id: leafId, createdAt } = last.record;
    const title = label(damaged.title) ?? "Recovered chat";
    return { table, record: newChat({ id, title, leafId, createdAt, updatedAt: 0, activeAt: 0 }) };
  }
  if (table !== "messages" || !id || !chatId) return undefined;
  const record: Message = {
    id,
    chatId,
    createdAt: number(damaged.createdAt) ?? 0,
    updatedAt: 0,
    parentId: text(damaged.parentId).slice(0, 512) || null,
    depth: Math.min(2 ** 31, Math.max(0, Math.trunc(number(damaged.depth) ?? 0))),
    role: "app",
    kind: "notice",
    status: "done",
    parts: [],
    notice: phrase("import.damaged-message"),
  };
  return { table, record };
}
