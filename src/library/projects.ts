import { fileIdsOf, type FilePart, LIMITS, type Project } from "../domain";
import { newId, sameValue } from "../lib";
import type { Patch, Store } from "../store";

export function createProject(store: Store, name: string): Promise<Project> {
  return store.write((tx) =>
    tx.put("projects", { id: newId(), name, instructions: "", tools: [], files: [] }),
  );
}

export async function changeProject(
  store: Store,
  id: string,
  patch: Patch<Project>,
): Promise<void> {
  await store.write((tx) => tx.update("projects", id, patch));
}

/** They all go with every request, so they are bounded as one message's are. */
export const MOST_PROJECT_FILES = LIMITS.attachmentsPerMessage;

/** A file with the same bytes gives way to it. */
export async function addProjectFile(store: Store, id: string, file: FilePart): Promise<void> {
  await store.write((tx) =>
    tx.update("projects", id, ({ files }) => ({
      files: [...files.filter(({ fileId }) => fileId !== file.fileId), file],
    })),
  );
}

/** Resolves to the function that brings it back. */
export async function removeProjectFile(
  store: Store,
  id: string,
  file: FilePart,
): Promise<() => Promise<void>> {
  // The stored bytes go with their last reference, so the undo needs its own hold on them.
  const blobs = await Promise.all(fileIdsOf([file]).map((fileId) => store.files.getLocal(fileId)));
  await store.write((tx) =>
    tx.update("projects", id, ({ files }) => ({
      files: files.filter((other) => !sameValue(other, file)),
    })),
  );
  return async () => {
    for (const blob of blobs) if (blob) await store.files.put(blob);
    await addProjectFile(store, id, file);
  };
}
