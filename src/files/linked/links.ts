import { linkedFolders, workspacePath } from "../../domain";
import type { DiskFolder } from "../../lib";
import { changeSetting, type Reader, type Store } from "../../store";

export interface LinkedFolder {
  projectId: string;
  handle: DiskFolder;
  /** Where a chat's workspace has it, ending in a slash. */
  root: string;
}

/** The link is this device's alone, and a project in the trash has none. Works in a live query. */
export async function folderOfProject(
  read: Reader,
  projectId = "",
): Promise<LinkedFolder | undefined> {
  const [links, project] = await Promise.all([
    read.setting(linkedFolders),
    read.get("projects", projectId),
  ]);
  const handle =
    project &&
    project.trashedAt === undefined &&
    Object.hasOwn(links, projectId) &&
    links[projectId]?.handle;
  if (!handle) return undefined;
  const name = workspacePath(handle.name) ?? "folder";
  // The chat's own documents have that place.
  return { projectId, handle, root: name === "documents" ? "documents-folder/" : `${name}/` };
}

/** Undefined ends the link. Nothing on the disk changes. */
export function linkFolder(
  store: Store,
  projectId: string,
  handle: DiskFolder | undefined,
): Promise<void> {
  return changeSetting(store, linkedFolders, ({ [projectId]: replaced, ...others }) =>
    handle ? { ...others, [projectId]: { handle, linkedAt: store.now() } } : others,
  );
}
