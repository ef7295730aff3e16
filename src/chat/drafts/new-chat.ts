import { type ChatSetup, type FilePart, NEW_CHAT_DRAFT, type Prompt } from "../../domain";
import { setupOf } from "../../library";
import type { Store } from "../../store";

interface Additions {
  setup?: Partial<ChatSetup>;
  text?: string;
  /** The text came by a link or from another app. */
  fromOutside?: boolean;
  files?: readonly FilePart[];
}

/** Readies the chat that `/new` opens. Text and files join what is already typed there. */
export function prepareNewChat(store: Store, additions: Additions): Promise<void> {
  return addToDraft(store, NEW_CHAT_DRAFT, additions);
}

export async function addToDraft(store: Store, id: string, additions: Additions): Promise<void> {
  await store.write(async (tx) => {
    const draft = await tx.get("drafts", id);
    await tx.put("drafts", {
      id,
      text: [...new Set([draft?.text, additions.text])].filter(Boolean).join("\n\n"),
      outside: additions.fromOutside
        ? `${draft?.outside ?? ""}\n${additions.text ?? ""}`
        : draft?.outside,
      files: [...(draft?.files ?? []), ...(additions.files ?? [])],
      setup: additions.setup ?? draft?.setup,
    });
  });
}

/** "New chat" means one outside any project, even if a project's was begun and never sent. */
export async function leaveProjectDraft(store: Store): Promise<void> {
  if ((await store.read.get("drafts", NEW_CHAT_DRAFT))?.setup?.projectId === undefined) return;
  await store.write((tx) =>
    tx.update("drafts", NEW_CHAT_DRAFT, ({ setup: { projectId, ...setup } = {} }) => ({ setup })),
  );
}

/** Readies `/new` with the toolkit, or with the prompt in its composer. */
export function prepareChatFrom(store: Store, prompt: Prompt): Promise<void> {
  const additions = prompt.kind === "toolkit" ? { setup: setupOf(prompt) } : { text: prompt.text };
  return prepareNewChat(store, additions);
}
