import { type FilePart, LIMITS } from "../domain";
import { callback, callOnce, fail, formatBytes, messageOf, ok, type Result } from "../lib";
import type { Store } from "../store";
import { type Contents, type Progress, refusalFor } from "./contents";
import { kindOf } from "./file-kind";
import type { ReaderWorker } from "./reader-worker";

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
  file: File,
  options: { signal?: AbortSignal; onProgress?: Progress } = {},
): Promise<Result<FilePart>> {
  const { signal = new AbortController().signal, onProgress } = options;
  const refuse = (reason: string): Result<never> => fail(`“${file.name}” ${reason}`);
  if (file.size > LIMITS.attachmentBytes)
    return refuse(
      `is ${formatBytes(file.size)}, which is over the limit of ${formatBytes(LIMITS.attachmentBytes)} for an attachment. Attach a part of it.`,
    );
  if (file.size === 0) return refuse("is empty, so there is nothing to attach.");

  const contents = await inTurn(signal, () =>
    read(file, signal, (fraction) => onProgress?.(fraction * READING_SHARE)),
  );
  if (!contents.ok) return refuse(contents.error);
  try {
    const part = await keep(store, file, contents.value);
    onProgress?.(1);
    return signal.aborted ? refuse(CANCELLED) : ok(part);
  } catch (error) {
    return refuse(`could not be saved in this browser: ${messageOf(error)}`);
  }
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
  file: File,
  signal: AbortSignal,
  onProgress: Progress,
): Promise<Result<Contents>> {
  try {
    const found = await kindOf(file);
    switch (found.kind) {
      case "unreadable":
        return fail(found.reason);
      case "sqlite":
        return ok({ mime: "application/vnd.sqlite3" });
      case "pdf":
        return await (await import("./pdf")).readPdf(file, signal, onProgress);
      default:
        return await callOnce<ReaderWorker, Result<Contents>>(
          () => new Worker(new URL("./reader-worker.ts", import.meta.url), { type: "module" }),
          signal,
          async (api) => api.read(file, found, callback(onProgress)),
        );
    }
  } catch (error) {
    return fail(refusalFor(error, "Check that it is a file that still exists, and try again."));
  }
}

async function keep(store: Store, file: File, contents: Contents): Promise<FilePart> {
  const { converted, text, ...facts } = contents;
  // Stored as HTML or SVG, a file's blob: address would run its scripts as the app.
  const type = /^text\/|xml$/.test(facts.mime) ? "text/plain" : facts.mime;
  const blob = converted ?? file.slice(0, file.size, type);
  const fileId = await store.files.put(blob);
  const name = converted ? renamed(file.name, facts.mime) : file.name;
  const part: FilePart = { type: "file", fileId, name, size: blob.size, ...facts };
  if (!text) return part;
  const textId = text.blob ? await store.files.put(text.blob) : fileId;
  return { ...part, textId, textChars: text.chars };
}

/** A converted image's name, with an extension that fits its new format. */
function renamed(name: string, mime: string): string {
  const [fitting, extension] = mime === "image/png" ? [/\.png$/i, "png"] : [/\.jpe?g$/i, "jpg"];
  return fitting.test(name) ? name : `${name.replace(/\.\w+$/, "")}.${extension}`;
}
