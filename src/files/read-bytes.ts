import { FOLDER_MIME, phrase } from "../domain";
import { type Bytes, decodeText, fail, isMissingPart, ok, type Result } from "../lib";
import { type Contents, forTools, type Job, LOCKED, type Member, Refusal } from "./contents";
import { kindOf } from "./file-kind";
import type { DocumentKind } from "./office/documents";
import { readText } from "./text/read-text";
import type { Folder } from "./tree/folder";
import { checkSize } from "./tree/unpacked-limits";
import type { Entry } from "./tree/zip";

/** A document in a message in an archive is read. Anything deeper is only kept. */
const DEEPEST_LEVEL = 2;
const SMALL_BYTES = 16 * 1024;

type Settings = Omit<Job, "readInside">;

/** What has been unpacked for one attachment, at any depth. */
interface Unpacked {
  files: number;
  bytes: number;
}

async function zipKindOf(
  entries: readonly Entry[],
): Promise<DocumentKind | "workbook" | undefined> {
  const find = (pattern: RegExp): Entry | undefined =>
    entries.find(({ path }) => pattern.test(path));
  if (find(/^word\/document\d*\.xml$/i)) return "word";
  if (find(/^xl\/workbook\.(?:xml|bin)$/i)) return "workbook";
  if (find(/^ppt\/presentation\.xml$/i)) return "slides";
  const stated = await find(/^mimetype$/)?.read();
  const [, kind] =
    /opendocument\.(text|presentation|spreadsheet)/.exec(stated ? decodeText(stated) : "") ?? [];
  if (kind) return kind === "spreadsheet" ? "workbook" : (kind as DocumentKind);
  return stated && find(/^META-INF\/container\.xml$/i) ? "epub" : undefined;
}

async function readZip(
  bytes: Bytes,
  job: Job,
  depth: number,
  unpacked: Unpacked,
): Promise<Result<Contents>> {
  const entries = await (await import("./tree/zip")).openZip(bytes, job.locales);
  const kind = await zipKindOf(entries);
  if (!kind)
    return depth === 0
      ? (await import("./tree/tree")).readArchive(entries, job)
      : ok(forTools("application/zip"));
  checkSize(0, (unpacked.bytes += entries.reduce((sum, { size }) => sum + size, 0)));
  if (kind === "workbook")
    return (await import("./workbook/workbook")).readZippedWorkbook(entries, job);
  return (await import("./office/documents")).readDocument(kind, entries, job);
}

/** The container of Office before 2007, and of any Office file with a password. Its streams have UTF-16 names. */
async function readCompound(bytes: Bytes, job: Job): Promise<Result<Contents>> {
  const names = new TextDecoder("utf-16le").decode(bytes);
  if (names.includes("EncryptedPackage\0")) return fail(LOCKED);
  const isOther =
    /WordDocument\0|PowerPoint Document\0|__substg/.test(names) && !/\.xl\w+$/i.test(job.name);
  if (isOther || !/(?:Workb|B)ook\0/.test(names))
    return ok({ ...forTools(), remarks: [phrase("file.old-office")] });
  return (await import("./workbook/workbook")).readOldWorkbook(bytes, job);
}

async function read(
  bytes: Bytes,
  settings: Settings,
  depth: number,
  unpacked: Unpacked,
): Promise<Result<Contents>> {
  const job = jobOf(settings, depth, unpacked);
  const found = kindOf(bytes, job.name);
  switch (found.kind) {
    case "zip":
      return readZip(bytes, job, depth, unpacked);
    case "compound":
      return readCompound(bytes, job);
    case "other":
      return readText(bytes, job);
    default:
      // Only what is inside another file comes here. It stays as it is until someone opens it.
      return ok({ mime: found.mime });
  }
}

function jobOf(settings: Settings, depth: number, unpacked: Unpacked): Job {
  async function readInside(path: string, bytes: Bytes): Promise<Member[]> {
    checkSize(++unpacked.files, (unpacked.bytes += bytes.length));
    const data = bytes.length < SMALL_BYTES ? bytes.slice() : new Blob([bytes]);
    // In a tree, HTML is as likely to be worked on as the code beside it.
    const inner = {
      ...settings,
      name: path,
      reading: "source",
      onProgress: () => undefined,
    } as const;
    const result =
      depth < DEEPEST_LEVEL &&
      (await read(bytes, inner, depth + 1, unpacked).catch((error: unknown) => {
        checkSize(unpacked.files, unpacked.bytes);
        if (isMissingPart(error)) throw error;
      }));
    const blank = bytes.length < 1024 && !decodeText(bytes).trim();
    const unread = blank ? { mime: "text/plain", text: { chars: bytes.length } } : forTools();
    const { members = [], ...contents }: Contents = result && result.ok ? result.value : unread;
    return [{ path, data, contents }, ...members];
  }
  return { ...settings, readInside };
}

/** Reads any file but an image or a PDF, which need more of the browser than bytes. */
export async function readBytes(bytes: Bytes, settings: Settings): Promise<Result<Contents>> {
  return read(bytes, settings, 0, { files: 0, bytes: 0 }).catch(refusal);
}

/** A dropped folder. It has no bytes of its own, so its listing is stored as the file. */
export async function readFolder(
  { files, skipped }: Folder,
  settings: Settings,
): Promise<Result<Contents>> {
  const entries = files.map(({ path, file }) => ({
    path,
    size: file.size,
    read: async () => new Uint8Array(await file.arrayBuffer()),
  }));
  const job = jobOf(settings, 0, { files: 0, bytes: 0 });
  const { readTree } = await import("./tree/tree");
  const tree = await readTree({ root: job.name, entries, skipped }, job).catch(refusal);
  return tree.ok ? ok({ ...tree.value, mime: FOLDER_MIME }) : tree;
}

function refusal(error: unknown): Result<never> {
  if (error instanceof Refusal) return fail(error.message);
  throw error;
}
