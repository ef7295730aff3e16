import { LIMITS, say } from "../../domain";
import { fail, formatBytes, ok, readAtMost, type Result } from "../../lib";
import type { StreamEvent } from "../contract";
import { type Download, ReplyWriter } from "../replies/reply-writer";
import type { Connection } from "../setup/connection";
import { send } from "./http";
import { objectIn, textIn } from "./wire";

const MOST_FILES = 50;

/** Fetches the files that the provider's code tool made, which it keeps for a short time only. */
export async function* fetchDownloads(
  connection: Connection,
  writer: ReplyWriter,
  signal: AbortSignal,
): AsyncGenerator<StreamEvent, void> {
  for (const [index, download] of writer.downloads.entries()) {
    if (signal.aborted) return;
    const file =
      index < MOST_FILES
        ? await fetchFile(connection, download, signal)
        : fail(`More than ${MOST_FILES} files`);
    if (file.ok) writer.file(file.value);
    else
      writer.step(writer.newPart(), {
        action: "read",
        sources: [{ fileName: download.name }],
        error: file.error,
      });
    for (const event of writer.take()) yield event;
  }
}

async function fetchFile(
  connection: Connection,
  { path, aboutPath, name }: Download,
  stop: AbortSignal,
): Promise<Result<File>> {
  const signal = AbortSignal.any([stop, AbortSignal.timeout(LIMITS.answerSilenceMs)]);
  const about = aboutPath ? await send(connection, aboutPath, { signal }) : undefined;
  const stated = objectIn(about?.ok && (await about.value.json().catch(() => undefined)));
  const response = await send(connection, path, { signal });
  if (!response.ok)
    return fail(response.error.failure.detail ?? say(response.error.failure.message));
  const bytes = await readAtMost(response.value.body, LIMITS.answerBytes).catch(() => null);
  if (bytes === null) return fail("The download broke off");
  if (!bytes) return fail(`Larger than ${formatBytes(LIMITS.answerBytes)}`);
  const type =
    textIn(stated.mime_type) || response.value.headers.get("content-type")?.split(";")[0];
  return ok(new File([bytes], textIn(stated.filename) || name, { type }));
}
