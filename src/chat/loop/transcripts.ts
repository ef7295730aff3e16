import { type Failure, type FilePart, filesOf, type Part, phrase, say } from "../../domain";
import { fail, ok, type Result } from "../../lib";
import type { RequestBasis } from "../context/request";
import { isHeard, isRecording } from "../context/request-media";
import type { Dependencies } from "./dependencies";

/**
 * Gives each recording that the model will not hear a transcript, which is stored as its text and so is
 * made once. Resolves to whether anything was stored. Only a recording in the last prompt can fail the
 * answer: an older one must not block the chat for good.
 */
export async function transcribeRecordings(
  { store, media }: Dependencies,
  { context, project, model, info }: RequestBasis,
  signal: AbortSignal,
): Promise<Result<boolean, Failure>> {
  const prompts = context.filter(({ role }) => role === "user");
  const due = [...(project?.files ?? []), ...prompts.flatMap(({ parts }) => filesOf(parts))].filter(
    (file) => isRecording(file) && !file.textId && !(info?.audio && isHeard(file, info)),
  );
  if (due.length === 0) return ok(false);
  const service = await media();
  const transcriber = await service.transcriberFor(model);

  async function change(file: FilePart, fields: Partial<FilePart>): Promise<void> {
    const changed = <T extends Part>(part: T): T =>
      part.type === "file" && part.fileId === file.fileId ? { ...part, ...fields } : part;
    const holder = prompts.find(({ parts }) => parts.includes(file));
    await store.write(async (tx) => {
      if (holder)
        await tx.update("messages", holder.id, ({ parts }) => ({ parts: parts.map(changed) }));
      else if (project)
        await tx.update("projects", project.id, ({ files }) => ({ files: files.map(changed) }));
    });
  }

  for (const file of due) {
    if (!transcriber) {
      if (!isHeard(file, info))
        await change(file, { note: phrase("media.unheard", { name: info?.name ?? model }) });
      continue;
    }
    const audio = await store.files.get(file.fileId).catch(() => undefined);
    if (!audio) continue;
    const heard = await service.transcribe(
      transcriber,
      audio.slice(0, audio.size, file.mime),
      signal,
    );
    if (signal.aborted) break;
    if (heard.ok) {
      const text = heard.value.trim() || "(No speech)";
      const textId = await store.files.put(new Blob([text], { type: "text/plain" }));
      await change(file, { textId, textChars: text.length, note: undefined });
    } else if (prompts.at(-1)?.parts.includes(file))
      return fail({
        ...heard.error,
        message: phrase("media.not-transcribed", {
          file: file.name,
          cause: say(heard.error.message),
        }),
      });
  }
  return ok(true);
}
