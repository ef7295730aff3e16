import { Users } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useLocation } from "wouter";
import type { DraftSession } from "../../chat";
import { type Chat, displayTitle, LIMITS } from "../../domain";
import type { Parting } from "../../rooms";
import { Button } from "../kit/controls/button";
import { Dialog } from "../kit/dialogs/dialog";
import { Notice } from "../kit/layout/notice";
import { PageHeader } from "../kit/layout/page";
import { useServices } from "../kit/services";
import { useTask } from "../kit/use-task";
import { useRoom, useRoomView } from "../open-chat/use-room";
import { GuestComposer } from "./guest-composer";
import { GuestMessages } from "./guest-messages";
import styles from "./live.module.css";
import { PeopleList } from "./people-list";
import { StatusBar } from "./status-bar";
import { usePresence } from "./use-presence";

const PARTINGS: Record<Parting, string> = {
  ended: "The host has ended this live chat. Your copy stays on this device.",
  removed: "The host has removed you from this live chat. Your copy stays on this device.",
  expired: "This link no longer lets anyone in. Ask the host for the new one.",
  full: `This live chat is full: it takes ${LIMITS.roomPeople} people. Open the link again when someone has left.`,
};

/** A chat that someone else hosts. Its copy can only be read until the guest has left. */
export function GuestChat({ chat, draft }: { chat: Chat; draft: DraftSession }): ReactNode {
  const { store } = useServices();
  const [, navigate] = useLocation();
  const { rooms, seat, room } = useRoom(chat.id);
  const view = useRoomView(room);
  const [isListOpen, setListOpen] = useState(false);
  const [busy, start] = useTask();
  usePresence(chat.id, rooms, room, view?.entries);

  const leave = (): void =>
    start(async () => {
      await rooms?.close(chat.id);
      if (!(await store.read.get("chats", chat.id))) navigate("/new", { replace: true });
    });
  const leaveButton = (label: string, variant: "primary" | "ghost" | "danger"): ReactNode => (
    <Button variant={variant} disabled={busy} onClick={leave}>
      {label}
    </Button>
  );

  return (
    <>
      <PageHeader title={displayTitle(chat)} />
      <GuestMessages chat={chat} room={room} view={view} />
      {view?.parting ? (
        <div className={styles.dock}>
          <Notice
            tone={view.parting === "ended" ? "info" : "error"}
            actions={leaveButton(chat.leafId ? "Continue this chat" : "Close", "primary")}
          >
            {PARTINGS[view.parting]}
          </Notice>
        </div>
      ) : (
        <>
          <StatusBar seat={seat} view={view}>
            {seat === "elsewhere" ? (
              <Button variant="ghost" onClick={() => rooms?.attend(chat.id)}>
                Use it here
              </Button>
            ) : view?.mode ? (
              <Button variant="ghost" icon={Users} onClick={() => setListOpen(true)}>
                People
              </Button>
            ) : (
              seat && leaveButton("Leave", "ghost")
            )}
          </StatusBar>
          {room && view?.mode && view.mode !== "watch" ? (
            <GuestComposer room={room} draft={draft} mayAsk={view.mode === "ask"} />
          ) : (
            <div className={styles.dock}>
              {view?.mode && <Notice>The host lets guests watch, but not write.</Notice>}
            </div>
          )}
        </>
      )}
      {isListOpen && view && !view.parting && (
        <Dialog
          title="People"
          onClose={() => setListOpen(false)}
          actions={leaveButton("Leave the live chat", "danger")}
        >
          <PeopleList people={view.people} />
          <p className="muted">
            When you leave, you keep the chat as it is now, and can go on with it alone.
          </p>
        </Dialog>
      )}
    </>
  );
}
