import type { FilePart, Project } from "../../../domain";
import { derivedId } from "../../derived-id";
import type { Job } from "../job";
import type { SourceProject } from "../source-chat";
import { storeAttachment } from "./attachments";

const idOf = (format: string, sourceId: string): Promise<string> =>
  derivedId(format, "project", sourceId);

/** The project that a chat names, if it was imported. */
export async function storedProjectId(
  job: Job,
  format: string,
  sourceId: string | undefined,
): Promise<string | undefined> {
  const project = sourceId && (await job.store.read.get("projects", await idOf(format, sourceId)));
  return project && project.trashedAt === undefined ? project.id : undefined;
}

/** Stores another app's project. One that is here already only gains the files that were added since. */
export async function addSourceProject(
  job: Job,
  format: string,
  source: SourceProject,
  chars: number,
): Promise<void> {
  const id = await idOf(format, source.id);
  const stored = await job.store.read.get("projects", id);
  const added = source.files.filter(({ atMs = 0 }) => !stored || atMs > stored.updatedAt);
  const files: FilePart[] = [...(stored?.files ?? [])];
  for (const file of added) {
    const part = await storeAttachment(job, file);
    if (part.type === "file") files.push(part);
  }
  const { name, instructions, createdAtMs: createdAt = Date.now() } = source;
  const changedAt = stored?.updatedAt ?? source.updatedAtMs ?? createdAt;
  const record: Project = {
    ...(stored ?? { id, createdAt, name, instructions, tools: [] }),
    files,
    trashedAt: undefined,
    updatedAt: added.reduce((latest, { atMs = 0 }) => Math.max(latest, atMs), changedAt),
  };
  const entry = await job.batches.admit({ table: "projects", record });
  if (entry) await job.batches.add([entry], "newer", chars);
  // The chats that follow look for it in the store.
  await job.batches.flush();
}
