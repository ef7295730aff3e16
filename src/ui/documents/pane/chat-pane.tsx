import { FileText } from "lucide-react";
import { type ReactNode, useEffect, useEffectEvent, useState } from "react";
import { useLocation } from "wouter";
import { documentPath, documentTitle } from "../../../domain";
import { counted, type JsonObject } from "../../../lib";
import { lazy } from "../../kit/layout/lazy";
import { useLive, useServices } from "../../kit/services";
import { webStorage } from "../../kit/web-storage";
import { openChat } from "../../open-chat/open-chat";
import styles from "./pane.module.css";
import { useDraftCall } from "./use-draft-call";

// This loads with every chat, so the editor and Yjs wait until there is something to show.
const PaneFrame = lazy(async () => (await import("./pane-frame")).PaneFrame);

const SHOWN_KEY = "whittle.pane.";

/** Shows the document that the model or the user has brought up in the chat. It stays through a reload. */
export function ChatPane({ chatId }: { chatId: string }): ReactNode {
  const { store, shownDocument } = useServices();
  const [id, setId] = useState(() => webStorage(store).getItem(SHOWN_KEY + chatId) ?? undefined);
  const [draft, dismiss] = useDraftCall(chatId);

  function show(next: string | undefined): void {
    dismiss();
    setId(next);
    if (next) webStorage(store).setItem(SHOWN_KEY + chatId, next);
    else webStorage(store).removeItem(SHOWN_KEY + chatId);
  }
  const take = useEffectEvent(() => {
    const wanted = shownDocument.get();
    if (wanted?.chatId !== chatId) return;
    shownDocument.set(undefined);
    show(wanted.id);
  });
  useEffect(() => {
    take();
    return shownDocument.subscribe(() => take());
  }, [shownDocument]);

  return (
    (id ?? draft) && (
      <PaneFrame {...{ chatId, id, draft }} onDismiss={dismiss} onClose={() => show(undefined)} />
    )
  );
}

/** A call's result: the document that it made, or proposed changes to. */
export function DocumentCard({
  view,
  fallback,
}: {
  view: JsonObject;
  fallback: ReactNode;
}): ReactNode {
  const { store, shownDocument } = useServices();
  const [, navigate] = useLocation();
  const { id, title, proposed } = view;
  const record = useLive(() => store.read.get("documents", String(id)), [store, id]);
  if (typeof id !== "string" || typeof title !== "string") return fallback;

  const open = (): void => {
    const chatId = openChat.get()?.id;
    if (chatId) shownDocument.set({ chatId, id });
    else navigate(documentPath(id));
  };
  return (
    <button type="button" className={styles.card} onClick={open}>
      <FileText aria-hidden />
      <bdi className="truncate">{documentTitle(record ?? { title })}</bdi>
      <span className="muted">
        {typeof proposed === "number" ? `${counted(proposed, "change")} proposed` : "Open document"}
      </span>
    </button>
  );
}
