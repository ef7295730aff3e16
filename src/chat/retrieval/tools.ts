import {
  BUILTIN_OWNER,
  type Chat,
  type Message,
  type Project,
  SEARCH_CHATS,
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

/** Whether `search_files` could find anything. */
export async function hasSearchableFiles(
  store: Store,
  chat: Chat,
  project: Project | undefined,
  branch: () => Promise<Message[]>,
): Promise<boolean> {
  const hasText = (messages: readonly Message[]): boolean =>
    [...workspaceOf(project?.files ?? [], messages).files.values()].some(({ file }) => file.textId);
  return (
    hasText([]) ||
    (await documentsOfChat(store.read, chat.id)).length > 0 ||
    hasText(await branch())
  );
}
