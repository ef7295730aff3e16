import { type FilePart, LIMITS, phrase } from "../domain";
import {
  type Background,
  callback,
  callOnce,
  fail,
  formatBytes,
  inBackground,
  messageOf,
  ok,
  type Result,
} from "../lib";
import type { Store } from "../store";
import { type Contents, forTools, type Progress, refusalFor } from "./contents";
import { HEAD_BYTES, kindOf } from "./file-kind";
import { keep } from "./keep";
import type { ReaderWorker } from "./reader-worker";

/** A file, or a folder that was dropped. */
export type Attachable = File | FileSystemDirectoryEntry;

interface Options {
  signal?: AbortSignal;
  onProgress?: Progress;
  /** How to read HTML. Unset, the file itself decides. */
  reading?: "page" | "source";
  /** From `openReader`, and its owner stops it. Unset, the file gets a worker of its own. */
  reader?: Background<ReaderWorker>;
}

const startWorker = (): Worker =>
  new Worker(new URL("./reader-worker.ts", import.meta.url), { type: "module" });

/** One worker for many files, since starting one takes longer than reading a small file. */
export const openReader = (): Background<ReaderWorker> => inBackground(startWorker);

/** The share of the progress that reading takes. Storing is the rest. */
const READING_SHARE = 0.9;
const CANCELLED = "was not attached, because reading it was cancelled.";

/** A read holds several copies of its file in memory, so files take turns in two lanes. */
const lanes: Promise<unknown>[] = [Promise.resolve(), Promise.resolve()];

/**
 * Reads a file off the main thread, and stores it with its text. A refusal names the file and the
 * cause. Cancelling stops the work at once, and is a refusal too.
 */
export async function readAttachment(
  store: Store,
  file: Attachable,
  options: Options = {},
): Promise<Result<FilePart>> {
  const { signal = new AbortController().signal, onProgress } = options;
  const refuse = (reason: string): Result<never> => fail(`“${file.name}” ${reason}`);
  const read = await readContents(file, {
    ...options,
    onProgress: (fraction) => onProgress?.(fraction * READING_SHARE),
  });
  if (!read.ok) return read;
  const contents = read.value;
  const data = file instanceof File ? file : (contents.text?.blob ?? new Blob());
  try {
    const part = await keep(store, { path: file.name, data, contents }, signal, (fraction) =>
      onProgress?.(READING_SHARE + fraction * (1 - READING_SHARE)),
    );
    return part ? ok(part) : refuse(CANCELLED);
  } catch (error) {
    return refuse(`could not be saved in this browser: ${messageOf(error)}`);
  }
}

/** Reads a file as `readAttachment` does, and stores nothing. */
export async function readContents(
  file: Attachable,
  options: Options = {},
): Promise<Result<Contents>> {
  const { signal = new AbortController().signal, onProgress = () => undefined } = options;
  const refuse = (reason: string): Result<never> => fail(`“${file.name}” ${reason}`);
  if (file instanceof File && file.size > LIMITS.attachmentBytes)
    return refuse(
      `is ${formatBytes(file.size)}, which is over the limit of ${formatBytes(LIMITS.attachmentBytes)} for an attachment. Attach a part of it.`,
    );
  if (file instanceof File && file.size === 0)
    return refuse("is empty, so there is nothing to attach.");
  const contents = await inTurn(signal, () =>
    read(file, signal, onProgress, options).catch((error: unknown) =>
      fail(refusalFor(error, "Check that it is a file that still exists, and try again.")),
    ),
  );
  return contents.ok ? contents : refuse(contents.error);
}

function inTurn(
  signal: AbortSignal,
  work: () => Promise<Result<Contents>>,
): Promise<Result<Contents>> {
  const cancelled = new Promise<Result<never>>((resolve) => {
    if (signal.aborted) resolve(fail(CANCELLED));
    signal.addEventListener("abort", () => resolve(fail(CANCELLED)), { once: true });
  });
  const turn = Promise.resolve(lanes.shift()).then(() =>
    signal.aborted ? cancelled : Promise.race([cancelled, work()]),
  );
  lanes.push(turn.then(() => undefined));
  return Promise.race([cancelled, turn]);
}

async function read(
  file: Attachable,
  signal: AbortSignal,
  onProgress: Progress,
  { reading, reader }: Options,
): Promise<Result<Contents>> {
  const inWorker: (
    work: Parameters<typeof callOnce<ReaderWorker, Result<Contents>>>[2],
  ) => Promise<Result<Contents>> = (work) =>
    reader ? reader.call(work) : callOnce(startWorker, signal, work);
  const report = callback(onProgress);
  if (!(file instanceof File)) {
    const folder = await (await import("./tree/folder")).listFolder(file, signal);
    return withPdfTexts(await inWorker((api) => api.folder(file.name, folder, report)), signal);
  }

  const found = kindOf(new Uint8Array(await file.slice(0, HEAD_BYTES).arrayBuffer()), file.name);
  switch (found.kind) {
    case "sqlite":
      return ok({ mime: found.mime });
    case "audio":
      return ok({ mime: found.mime, note: phrase("file.audio") });
    case "opaque":
      return ok(forTools(found.mime));
    case "pdf":
      return (await import("./pdf/pdf")).readPdf(file, signal, onProgress);
    case "image":
      return inWorker((api) => api.image(file, found.mime, report));
    default:
      return withPdfTexts(await inWorker((api) => api.file(file, reading, report)), signal);
  }
}

/** Reads the PDFs among the members, which the reader's worker cannot. One that fails is kept for tools. */
async function withPdfTexts(
  read: Result<Contents>,
  signal: AbortSignal,
): Promise<Result<Contents>> {
  for (const member of (read.ok && read.value.members) || []) {
    if (member.contents.mime !== "application/pdf") continue;
    const pdf = await (
      await import("./pdf/pdf")
    ).readPdf(new Blob([member.data]), signal, () => undefined);
    if (pdf.ok) member.contents = pdf.value;
  }
  return read;
}
