import { MessageCircleDashed } from "lucide-react";
import { type ReactNode, useCallback, useEffect, useState } from "react";
import { type AroundNavHandler, Router, useLocation, useRouter } from "wouter";
import { chatPath, isAtWork, TEMPORARY_PATH, UNFINISHED_STATUSES } from "../../../domain";
import { messageOf } from "../../../lib";
import { Button } from "../../kit/controls/button";
import { showToast } from "../../kit/layout/toast";
import { ServicesContext, temporaryServices, useLive, useServices } from "../../kit/services";
import { useSignal } from "../../kit/use-signal";
import { useTask } from "../../kit/use-task";
import { ChatScreen } from "../chat-screen";
import { currentSession, discard, end, openSession, type Session, takeUp } from "./session";
import styles from "./temporary-chat.module.css";

export { startFrom } from "./session";

/** The ordinary chat screen, with services whose store is in memory. */
export function TemporaryChat(): ReactNode {
  const lasting = useServices();
  const [, navigate] = useLocation();
  const session = useSignal(currentSession);
  const [error, setError] = useState<Error>();
  useEffect(() => {
    if (session) return;
    let isWanted = true;
    openSession(lasting, navigate)
      .then((opened) => (isWanted ? takeUp(opened) : opened.close()))
      .catch((cause: unknown) => setError(new Error(messageOf(cause), { cause })));
    return () => void (isWanted = false);
  }, [session, lasting, navigate]);
  if (error) throw error;
  return session && <Screen key={session.key} session={session} />;
}

function Screen({ session }: { session: Session }): ReactNode {
  const { base } = useRouter();
  const chatId = useSignal(session.chatId);

  useEffect(() => {
    temporaryServices.set(session.services);
    return () => {
      temporaryServices.set(undefined);
      // By then, another chat on screen has ended it.
      setTimeout(() => {
        if (currentSession.get() !== session || session.chatId.get() === undefined) return;
        const action = { label: "Return", run: session.show };
        showToast({ text: "The temporary chat stays until you open another chat", action });
      });
    };
  }, [session]);

  // The chat's own address would outlive it in the browser's history, so it keeps the one that it has.
  const aroundNav = useCallback<AroundNavHandler>(
    (go, to, options) => {
      const [, id, query] = /^\/c\/([^/?]+)(?:\?(.+))?$/.exec(to.slice(base.length)) ?? [];
      const dropsQuery = to === location.pathname && options?.replace;
      if (id) session.chatId.set(id);
      if (!id && !dropsQuery) go(to, options);
      else go(base + TEMPORARY_PATH + (query ? `&${query}` : ""), { replace: true });
    },
    [session, base],
  );

  return (
    <>
      <Mark session={session} chatId={chatId} />
      <ServicesContext value={session.services}>
        <Router aroundNav={aroundNav}>
          <ChatScreen id={chatId} />
        </Router>
      </ServicesContext>
    </>
  );
}

function Mark({ session, chatId }: { session: Session; chatId: string | undefined }): ReactNode {
  const [, navigate] = useLocation();
  const [busy, start] = useTask();
  const { store } = session.services;
  const isWorking = useLive(
    async () =>
      (await store.read.messagesWithStatus(UNFINISHED_STATUSES)).some((message) =>
        isAtWork(message, store.deviceId),
      ),
    [store],
  );
  async function keep(id: string): Promise<void> {
    await session.keep();
    navigate(chatPath(id), { replace: true });
    end();
    showToast({ text: "The chat is kept" });
  }
  function leave(): void {
    navigate("/new");
    discard();
  }
  return (
    <section aria-label="Temporary chat" className={styles.mark}>
      <MessageCircleDashed aria-hidden />
      <p>This chat is not saved, and uses no memories. A reload or another chat ends it.</p>
      <div className="row">
        {chatId && (
          <Button
            disabled={busy || isWorking}
            title={isWorking ? "Wait for the answer, or stop it" : undefined}
            onClick={() => start(() => keep(chatId))}
          >
            Keep this chat
          </Button>
        )}
        <Button variant="ghost" onClick={leave}>
          {chatId ? "Discard" : "Leave"}
        </Button>
      </div>
    </section>
  );
}
