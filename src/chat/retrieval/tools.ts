import {
  BUILTIN_OWNER,
  type Chat,
  type Message,
  type Project,
  searchesChats,
  toolRef,
  type ToolRef,
  workspaceOf,
} from "../../domain";
import { folderOfProject } from "../../files/linked";
import { documentsOfChat } from "../../library";
import type { ModelInfo } from "../../providers";
import type { Store } from "../../store";
import { fitProjectFiles } from "./project-files";

export const SEARCH_CHATS = toolRef(BUILTIN_OWNER, "search_chats");
export const SEARCH_FILES = toolRef(BUILTIN_OWNER, "search_files");

/** What a chat gets beside its own tools: the search of chats if that is on, and the means to reach the files that are not sent. */
export async function retrievalTools(
  store: Store,
  project: Project | undefined,
  model: ModelInfo | undefined,
): Promise<ToolRef[]> {
  if (model?.tools === false) return [];
  const hasUnsent =
    project &&
    (fitProjectFiles(project.files, model).rest.length > 0 ||
      (await folderOfProject(store.read, project.id)));
  return [
    ...((await store.read.setting(searchesChats)) ? [SEARCH_CHATS] : []),
    ...(hasUnsent ? [SEARCH_FILES, toolRef(BUILTIN_OWNER, "read_file")] : []),
  ];
}

/** Whether `search_files` could find anything. `end` is the part of the branch that goes to the model. */
export async function hasSearchableFiles(
  store: Store,
  chat: Chat,
  project: Project | undefined,
  end: readonly Message[],
): Promise<boolean> {
  const hasText = (branch: readonly Message[]): boolean =>
    [...workspaceOf(project?.files ?? [], branch).files.values()].some(({ file }) => file.textId);
  const [first] = end;
  return (
    hasText(end) ||
    (await documentsOfChat(store.read, chat.id)).length > 0 ||
    (first !== undefined && first.depth > 0 && hasText(await store.read.branch(first.parentId)))
  );
}
