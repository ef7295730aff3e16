import type { Services } from "../../../app";
import { openTemporaryChat, type TemporaryChat } from "../../../app/temporary";
import { type DraftSession, prepareNewChat } from "../../../chat";
import { fileIdsOf, TEMPORARY_PATH } from "../../../domain";
import { createSignal, newId, type WritableSignal } from "../../../lib";
import { attempt, showUndo } from "../../kit/layout/toast";
import { openChat } from "../../open-chat/open-chat";

/** One that has ended stays in memory this long, for Undo and for its last writes. */
const LINGER_MS = 60_000;

export interface Session extends TemporaryChat {
  /** Tells it from the one before. */
  key: string;
  /** Unset until its first message. */
  chatId: WritableSignal<string | undefined>;
  /** Goes to its screen. */
  show: () => void;
}

/** This tab's temporary chat. It outlives a visit to the settings, and ends when another chat is opened. */
export const currentSession = createSignal<Session | undefined>(undefined);

export async function openSession(
  lasting: Services,
  navigate: (path: string) => void,
): Promise<Session> {
  return {
    ...(await openTemporaryChat(lasting)),
    key: newId(),
    chatId: createSignal<string | undefined>(undefined),
    show: () => navigate(TEMPORARY_PATH),
  };
}

/** Makes the session this tab's, in place of any other. */
export function takeUp(session: Session): void {
  discard();
  currentSession.set(session);
  const stopWatching = openChat.subscribe(() => {
    const shown = openChat.get();
    if (currentSession.get() !== session) stopWatching();
    else if (shown && !shown.setup.temporary && !isTemporaryAddress()) discard();
  });
}

function isTemporaryAddress(): boolean {
  return new URLSearchParams(location.search).has("temporary");
}

/** Starts one with what has been typed and chosen for a new chat, which then leaves the lasting store. */
export async function startFrom(
  lasting: Services,
  draft: DraftSession,
  navigate: (path: string) => void,
): Promise<void> {
  const session = await openSession(lasting, navigate);
  const { store } = session.services;
  for (const id of fileIdsOf(draft.content.get().files)) await store.files.get(id);
  const { text, files, setup, outside } = draft.content.get();
  draft.change({ text: "", files: [] });
  await prepareNewChat(store, { text, files, setup, fromOutside: outside !== undefined });
  takeUp(session);
  session.show();
}

/** Ends the present session. Returns the function that takes that back, while it still can. */
export function end(): () => Session | undefined {
  let session = currentSession.get();
  currentSession.set(undefined);
  if (session) attempt(session.stop());
  const timer = setTimeout(() => {
    session?.close().catch(console.error);
    session = undefined;
  }, LINGER_MS);
  return () => (clearTimeout(timer), session);
}

export function discard(): void {
  const hasMessages = currentSession.get()?.chatId.get() !== undefined;
  const takeBack = end();
  if (!hasMessages) return;
  showUndo("Temporary chat discarded", () => {
    const session = takeBack();
    if (!session) return Promise.reject(new Error("The temporary chat is gone."));
    session.show();
    return Promise.resolve(takeUp(session));
  });
}
