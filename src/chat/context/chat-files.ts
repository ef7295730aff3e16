import { type ChatSetup, workspaceOf, type WorkspaceState } from "../../domain";
import type { Store } from "../../store";
import { projectOf } from "./chat-tools";

/** The chat's files as they are at the end of the branch that leads to this message. */
export async function readWorkspace(
  store: Store,
  chat: ChatSetup,
  messageId: string | null,
): Promise<WorkspaceState> {
  const [branch, project] = await Promise.all([
    messageId === null ? [] : store.read.branch(messageId),
    projectOf(store, chat),
  ]);
  return workspaceOf(project?.files ?? [], branch);
}
