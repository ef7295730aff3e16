import { useEffect, useState } from "react";
import { decodeBase64, messageOf, toBase64 } from "../../lib";
import type { DocumentSession } from "../../library/documents";
import type { Store } from "../../store";
import { useLoaded, useServices } from "../kit/services";
import { webStorage } from "../kit/web-storage";

const RESCUE_KEY = "whittle.document.";

/**
 * The document's session, or undefined while it opens. A page that is closing cannot wait for the
 * database, so its last keystrokes go to the tab's own storage, which survives a reload.
 */
export function useSession(id: string): DocumentSession | undefined {
  const services = useServices();
  const documents = useLoaded(() => services.documents(), [services]);
  const [opened, setOpened] = useState<DocumentSession | Error>();

  useEffect(() => {
    if (!documents) return;
    const { session, release } = documents.hold(id);
    const mounted = new AbortController();
    session.then(
      (open) => {
        if (mounted.signal.aborted) return;
        keepOnLeaving(documents.store, open, mounted.signal);
        setOpened(open);
      },
      (cause: unknown) =>
        mounted.signal.aborted || setOpened(new Error(messageOf(cause), { cause })),
    );
    return () => {
      mounted.abort();
      release();
    };
  }, [documents, id]);

  if (opened instanceof Error) throw opened;
  return opened?.id === id ? opened : undefined;
}

function keepOnLeaving(store: Store, session: DocumentSession, signal: AbortSignal): void {
  const key = RESCUE_KEY + session.id;
  const rescued = decodeBase64(webStorage(store).getItem(key) ?? "");
  if (rescued?.length) session.rescue(rescued);
  webStorage(store).removeItem(key);

  const save = (): void => void session.save().catch(() => undefined);
  const rescue = (): void => {
    const update = session.unsaved();
    save();
    try {
      if (update) webStorage(store).setItem(key, toBase64(update));
    } catch {
      // It is too large for that storage, and the save has to do.
    }
  };
  document.addEventListener("visibilitychange", save, { signal });
  addEventListener("pagehide", rescue, { signal });
  addEventListener("beforeunload", (event) => session.failing.get() && event.preventDefault(), {
    signal,
  });
}

/** What `read` gives for the session, now and after each change to its document. It must not change between renders. */
export function useFromSession<T>(
  session: DocumentSession,
  read: (session: DocumentSession) => T,
): T {
  const [value, setValue] = useState(() => read(session));
  useEffect(() => {
    // Unlike "update", this also comes for what Yjs has to hold back.
    const refresh = (): void => setValue(read(session));
    session.doc.on("afterAllTransactions", refresh);
    refresh();
    return () => session.doc.off("afterAllTransactions", refresh);
  }, [session, read]);
  return value;
}
