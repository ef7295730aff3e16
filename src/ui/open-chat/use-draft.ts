import { useEffect, useMemo } from "react";
import { createDraftSession, type DraftSession } from "../../chat";
import type { Store } from "../../store";
import { useServices } from "../kit/services";
import { webStorage } from "../kit/web-storage";

const RESCUE_KEY = "whittle.draft.";

/** One for each draft, as a file or dictation can arrive after the user has left the chat and come back. */
const sessionsOf = new WeakMap<Store, Set<DraftSession>>();

/** A new chat's session has already moved to the chat's id when the route follows it. */
function sessionFor(store: Store, id: string): DraftSession {
  const sessions = sessionsOf.get(store) ?? new Set();
  const session = [...sessions].find((known) => known.id() === id) ?? createDraftSession(store, id);
  sessionsOf.set(store, sessions.add(session));
  return session;
}

/**
 * The session for a draft. A page that is closing cannot wait for the database, so the last few
 * keystrokes go to the tab's own storage, which survives a reload.
 */
export function useDraft(id: string): DraftSession {
  const { store } = useServices();
  const session = useMemo(() => sessionFor(store, id), [store, id]);

  useEffect(() => {
    const key = (): string => RESCUE_KEY + session.id();
    const close = session.open(webStorage(store).getItem(key()) ?? undefined);
    webStorage(store).removeItem(key());
    const rescue = (): void => {
      const text = session.unsavedText();
      session.save().catch(console.error);
      if (text !== undefined) webStorage(store).setItem(key(), text);
    };
    addEventListener("pagehide", rescue);
    return () => {
      removeEventListener("pagehide", rescue);
      close();
    };
  }, [store, session]);
  return session;
}
