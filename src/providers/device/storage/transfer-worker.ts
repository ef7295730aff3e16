// Writes a model's files. Only a worker can append to one in place, which is what lets a download resume.
import { createSHA1, createSHA256 } from "hash-wasm";
import { fail, formatBytes, ok, pause, type Result, serve, watchSilence } from "../../../lib";
import type { DeviceModel, ModelFile } from "../stored-models";
import { HUB_REQUEST, whyNoAnswer } from "./hub";
import { folderOf, storedBytes } from "./model-folder";

const SILENCE_MS = 60_000;
const RETRY_PAUSE_MS = 1000;
const REPORT_MS = 100;
const GIT_HASH_CHARS = 40;

/** Why a transfer ended early. What was written is kept, unless it is `worthless`. */
export interface Setback {
  words: string;
  worthless?: boolean;
}

export type OnProgress = (doneBytes: number, isChecking: boolean) => void;

interface OpenFile {
  getSize(): number;
  write(bytes: Uint8Array, options: { at: number }): number;
  truncate(bytes: number): void;
  close(): void;
}

const stopped = new AbortController();

async function eachChunk(
  stream: ReadableStream<Uint8Array>,
  take: (chunk: Uint8Array) => void,
): Promise<void> {
  const reader = stream.getReader();
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    stopped.signal.throwIfAborted();
    take(next.value);
  }
}

/** Some browsers report a full disk only by leaving the file shorter than it should be. */
function expectSize(target: OpenFile, bytes: number): void {
  if (target.getSize() !== bytes) throw new DOMException("Full", "QuotaExceededError");
}

function append(target: OpenFile, chunk: Uint8Array): void {
  const at = target.getSize();
  target.write(chunk, { at });
  expectSize(target, at + chunk.length);
}

/** A browser may overstate its room, so that is claimed once and given back. */
function tryRoom(target: OpenFile, bytes: number): void {
  const size = target.getSize();
  target.truncate(size + bytes);
  expectSize(target, size + bytes);
  target.truncate(size);
}

const isFull = (error: unknown): boolean =>
  error instanceof DOMException && error.name === "QuotaExceededError";

/** One request for the rest of a file. A connection that breaks is no failure here: the file just stays short. */
async function fetchRest(
  target: OpenFile,
  url: URL,
  file: ModelFile,
  onBytes: () => void,
): Promise<Result<void, Setback>> {
  const silence = watchSilence(SILENCE_MS);
  const ended = new AbortController();
  const from = target.getSize();
  try {
    const response = await fetch(url, {
      ...HUB_REQUEST,
      headers: from > 0 ? { range: `bytes=${from}-` } : {},
      signal: AbortSignal.any([silence.signal, stopped.signal, ended.signal]),
    }).catch(() => undefined);
    stopped.signal.throwIfAborted();
    if (!response) return fail({ words: await whyNoAnswer(url) });
    const { status, body } = response;
    if (status === 401 || status === 403)
      return fail({
        words: `${url.host} gives ${file.name} only to those who are signed in. Download it there, then choose the file here.`,
        worthless: from === 0,
      });
    if (!response.ok || !body) return fail({ words: `${url.host} answered with ${status}.` });
    // A server that knows no ranges sends it all again.
    if (status !== 206) target.truncate(0);
    await eachChunk(body, (chunk) => {
      silence.heard();
      append(target, chunk);
      onBytes();
      if (target.getSize() > file.bytes) ended.abort();
    }).catch((error: unknown) => {
      if (isFull(error)) throw error;
    });
    return ok(undefined);
  } finally {
    silence.end();
    ended.abort();
  }
}

/** Asks again for as long as each request gets further than the last. */
async function download(
  target: OpenFile,
  url: URL,
  file: ModelFile,
  onBytes: () => void,
): Promise<Result<void, Setback>> {
  while (target.getSize() < file.bytes) {
    const before = target.getSize();
    const fetched = await fetchRest(target, url, file, onBytes);
    if (!fetched.ok) return fetched;
    if (target.getSize() <= before) return fail({ words: `The connection to ${url.host} broke.` });
    if (target.getSize() < file.bytes) await pause(RETRY_PAUSE_MS, stopped.signal);
  }
  return ok(undefined);
}

async function matches(stored: File, { bytes, hash }: ModelFile): Promise<boolean> {
  if (stored.size !== bytes || !hash) return stored.size === bytes;
  const isGit = hash.length === GIT_HASH_CHARS;
  const hasher = await (isGit ? createSHA1() : createSHA256());
  if (isGit) hasher.update(`blob ${bytes}\0`);
  await eachChunk(stored.stream(), (chunk) => hasher.update(chunk));
  return hasher.digest() === hash;
}

async function writeFiles(
  model: DeviceModel,
  picked: readonly File[],
  missingBytes: number,
  report: OnProgress,
): Promise<Result<void, Setback>> {
  const folder = await folderOf(model.id);
  let [earlierBytes, reportedAt] = [0, -Infinity];
  for (const [index, file] of model.files.entries()) {
    const handle = await folder.getFileHandle(file.name, { create: true });
    const target = await (
      handle as unknown as { createSyncAccessHandle(): Promise<OpenFile> }
    ).createSyncAccessHandle();
    const onBytes = (): void => {
      if (performance.now() - reportedAt < REPORT_MS) return;
      reportedAt = performance.now();
      report(earlierBytes + target.getSize(), false);
    };
    try {
      if (index === 0) tryRoom(target, missingBytes);
      const source = picked[index];
      if (source) await eachChunk(source.stream(), (chunk) => (append(target, chunk), onBytes()));
      const fetched = file.url
        ? await download(target, new URL(file.url), file, onBytes)
        : undefined;
      if (fetched?.ok === false) return fetched;
    } finally {
      target.close();
    }
    report((earlierBytes += file.bytes), true);
    if (!(await matches(await handle.getFile(), file)))
      return fail({
        words: `${file.name} is not the file that the hub lists, so it was deleted. Download it again.`,
        worthless: true,
      });
  }
  return ok(undefined);
}

const api = {
  /** Completes and checks the model's files: from `picked`, or else from their addresses. Throws once stopped. */
  async transfer(
    model: DeviceModel,
    picked: readonly File[],
    report: OnProgress,
  ): Promise<Result<void, Setback>> {
    const held = await storedBytes(model);
    const missing = model.files.reduce((sum, { bytes }) => sum + bytes, -held);
    const noRoom = fail({
      words: `There is no room for ${model.name}: this browser cannot store another ${formatBytes(missing)}. Delete another model, or free some disk space.`,
      worthless: held === 0,
    });
    const { quota = Infinity, usage = 0 } = await navigator.storage.estimate();
    if (missing > quota - usage) return noRoom;
    try {
      return await writeFiles(model, picked, Math.max(0, missing), report);
    } catch (error) {
      if (isFull(error)) return noRoom;
      throw error;
    }
  },
  stop: (): void => stopped.abort(),
};
export type TransferApi = typeof api;

serve(api);
