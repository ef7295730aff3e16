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

/** Why a project cannot take so many more files, if it cannot. */
export function projectFilesProblem(
  { files }: Pick<Project, "files">,
  added: number,
): string | undefined {
  return files.length + added > LIMITS.projectFiles
    ? `A project can have ${LIMITS.projectFiles.toLocaleString("en")} files. Remove some, or choose fewer.`
    : undefined;
}

/** A file with the same bytes gives way to each. */
export async function addProjectFiles(
  store: Store,
  id: string,
  added: readonly FilePart[],
): Promise<void> {
  const byBytes = new Map(added.map((file) => [file.fileId, file]));
  await store.write((tx) =>
    tx.update("projects", id, ({ files }) => ({
      files: [...files.filter(({ fileId }) => !byBytes.has(fileId)), ...byBytes.values()],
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
    await addProjectFiles(store, id, [file]);
  };
}
