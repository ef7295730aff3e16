import {
  declaredFileIds,
  type Entry,
  isTableName,
  outgoing,
  type Phrase,
  phrase,
  type RawEntry,
  say,
  TABLES,
} from "../../domain";
import { type Bytes, isObject, stringifyWithBytes, utf8 } from "../../lib";
import { type RawDatabase, UNREADABLE, withRawDatabase } from "../../store";
import { Uint8ArrayReader, ZipWriter } from "../zip";
import { BACKUP } from "./format";

const CHUNK_CHARS = 256 * 1024;

/** What the store keeps beside its records. */
const NOT_RECORDS = ["files", "secrets", "log", "$meta"];

export interface BackupOptions {
  /** The text of `sealSecrets`. */
  secrets?: string;
  /** Asked for each file that a record names and this device lacks. */
  fetchFile?: (id: string) => Promise<Blob | undefined>;
  signal?: AbortSignal;
  onProgress?: (fraction: number) => void;
}

export interface BackupSummary {
  chats: number;
  files: number;
  /** Records that could not be read, and so are not in the backup. */
  lostRecords: number;
  lostFiles: number;
}

/** What the backup lacks, or undefined if it is whole. */
export function lossesOf({
  lostRecords: records,
  lostFiles: files,
}: BackupSummary): Phrase | undefined {
  return records + files > 0 ? phrase("backup.lacks", { records, files }) : undefined;
}

export function describeLosses(summary: BackupSummary): string | undefined {
  const losses = lossesOf(summary);
  return losses && say(losses);
}

interface Progress extends BackupSummary {
  /** The files that the records name and that are not written yet. */
  wantedFiles: Set<string>;
  advance(count: number): void;
}

/** Streams all that may be backed up into `sink` as a ZIP. It only reads the database. */
export async function writeBackup(
  database: RawDatabase,
  sink: WritableStream<Bytes>,
  options: BackupOptions = {},
): Promise<BackupSummary> {
  const counts = ["chats", "messages", "files"].map((table) => database.count(table));
  const total = (await Promise.all(counts)).reduce((sum, count) => sum + count, 1);
  let done = 0;
  const progress: Progress = {
    ...{ chats: 0, files: 0, lostRecords: 0, lostFiles: 0, wantedFiles: new Set() },
    advance(count) {
      options.signal?.throwIfAborted();
      done += count;
      options.onProgress?.(Math.min(1, done / total));
    },
  };

  const zip = new ZipWriter(sink);
  const addText = (name: string, text: string): Promise<unknown> =>
    zip.add(name, new Uint8ArrayReader(utf8(text)));
  const { format, version } = BACKUP;
  await addText(BACKUP.manifest, JSON.stringify({ format, version, createdAt: Date.now() }));
  if (options.secrets) await addText(BACKUP.secrets, options.secrets);
  await zip.add(BACKUP.records, lineStream(entriesOf(database, progress), progress));
  for await (const [id, bytes] of filesOf(database, progress, options))
    await zip.add(BACKUP.filesFolder + id, new Uint8ArrayReader(bytes), { level: 0 });
  await zip.close();

  const { chats, files, lostRecords, lostFiles } = progress;
  return { chats, files, lostRecords, lostFiles };
}

/** Collects a backup in a Blob, which the browser keeps outside the page's heap. */
export async function backupToBlob(
  database: RawDatabase,
  options?: BackupOptions,
): Promise<BackupSummary & { blob: Blob }> {
  const { readable, writable } = new TransformStream<Bytes, Bytes>();
  const response = new Response(readable, { headers: { "content-type": "application/zip" } });
  const [summary, blob] = await Promise.all([
    writeBackup(database, writable, options),
    response.blob(),
  ]);
  return { ...summary, blob };
}

/** Each chat comes straight after its messages, so a reader knows when it has a whole one. */
async function* entriesOf(database: RawDatabase, progress: Progress): AsyncGenerator<RawEntry[]> {
  const as = (table: string, records: unknown[]): RawEntry[] =>
    records.map((record) =>
      table === "foreign" && isObject(record)
        ? outgoing({ table, record } as Entry)
        : { table, record },
    );

  // Versions go first, so that a restore can see which texts are kept already.
  for (const table of new Set(["versions", ...database.tables])) {
    const goes = isTableName(table)
      ? TABLES[table].goes.includes("backup")
      : !NOT_RECORDS.includes(table);
    if (goes && table !== "chats" && table !== "messages")
      for await (const records of database.values(table)) yield as(table, records);
  }

  const chatIds = new Set<unknown>();
  let messageCount = 0;
  for await (const chats of database.values("chats"))
    for (const chat of chats) {
      const id = isObject(chat) ? chat.id : undefined;
      const messages = typeof id === "string" ? await database.messagesOf(id) : [];
      yield [...as("messages", messages), ...as("chats", [chat])];
      chatIds.add(id);
      messageCount += messages.length;
      if (chat !== UNREADABLE) progress.chats++;
      progress.advance(messages.length + 1);
    }

  if (messageCount >= (await database.count("messages"))) return;
  const written = (message: unknown): boolean =>
    message === UNREADABLE || (database.isIndexed(message) && chatIds.has(message.chatId));
  for await (const messages of database.values("messages")) {
    const strays = messages.filter((message) => !written(message));
    yield as("messages", strays);
    progress.advance(strays.length);
  }
}

function lineStream(batches: AsyncGenerator<RawEntry[]>, progress: Progress): ReadableStream {
  return new ReadableStream<Bytes>({
    async pull(controller) {
      let text = "";
      const send = (): void => {
        controller.enqueue(utf8(text));
        text = "";
      };
      for (let sent = false; !sent;) {
        const next = await batches.next();
        if (next.done) {
          if (text) send();
          return controller.close();
        }
        for (const entry of next.value) {
          text += lineOf(entry, progress);
          if (text.length < CHUNK_CHARS) continue;
          send();
          sent = true;
        }
      }
      if (text) send();
    },
  });
}

function lineOf(entry: RawEntry, progress: Progress): string {
  const { record } = entry;
  try {
    if (record === UNREADABLE) throw new TypeError("The record could not be read");
    const line = `${stringifyWithBytes(entry)}\n`;
    if (isObject(record)) for (const id of declaredFileIds(record)) progress.wantedFiles.add(id);
    return line;
  } catch {
    progress.lostRecords++;
    return "";
  }
}

/** Each file is read whole before its entry begins, so an unreadable one cannot break the ZIP. */
async function* filesOf(
  database: RawDatabase,
  progress: Progress,
  { fetchFile }: BackupOptions,
): AsyncGenerator<[id: string, bytes: Bytes]> {
  const read = async (blob: unknown): Promise<Bytes | undefined> => {
    const buffer = blob instanceof Blob && (await blob.arrayBuffer().catch(() => undefined));
    progress.advance(1);
    if (!buffer) return undefined;
    progress.files++;
    return new Uint8Array(buffer);
  };

  for await (const files of database.values("files"))
    for (const file of files.filter(isObject)) {
      const bytes = await read(file.blob);
      if (!bytes) continue;
      progress.wantedFiles.delete(String(file.id));
      yield [String(file.id), bytes];
    }
  for (const id of progress.wantedFiles) {
    const bytes = await read(await fetchFile?.(id).catch(() => undefined));
    if (bytes) yield [id, bytes];
    else progress.lostFiles++;
  }
}

/**
 * A backup of whatever the browser holds, for when the store will not open: after a failed
 * migration, or with a database from a newer version. The database is left as it is.
 */
export function rescue(name = "whittle", options?: BackupOptions): ReturnType<typeof backupToBlob> {
  return withRawDatabase(name, (database) => backupToBlob(database, options));
}
