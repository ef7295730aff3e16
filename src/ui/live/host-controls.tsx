import type { ReactNode } from "react";
import { addressSpace } from "../../lib";
import type { Mode, Person, Room } from "../../rooms";
import { Button } from "../kit/controls/button";
import { Choice } from "../kit/controls/field";
import { Notice } from "../kit/layout/notice";
import { attempt, showToast } from "../kit/layout/toast";
import { useSignal } from "../kit/use-signal";
import { useTask } from "../kit/use-task";
import { LinkField } from "./link-field";
import { PeopleList } from "./people-list";
import { statusOf } from "./status-bar";

const MODES = [
  { value: "watch", label: "Watch" },
  { value: "write", label: "Write" },
  { value: "ask", label: "Ask the model" },
] as const;

const MEANINGS: Record<Mode, string> = {
  watch: "Guests read along, and cannot write.",
  write: "Guests can write. The model reads what they wrote when you next ask it.",
  ask: "Guests can have the model answer, at your cost. Every tool call still waits for you.",
};

function ModeChoice({ mode, onChange }: { mode: Mode; onChange: (mode: Mode) => void }): ReactNode {
  return (
    <div className="stack">
      <Choice label="Guests may" options={MODES} value={mode} onChange={onChange} />
      <p className="muted">{MEANINGS[mode]}</p>
    </div>
  );
}

/** The link, the guests' rights and the people of a room that the user hosts. */
export function HostControls({
  room,
  onEnd,
}: {
  room: Room;
  onEnd: () => Promise<void>;
}): ReactNode {
  const view = useSignal(room.view);
  const [busy, start] = useTask();
  const relay = new URL(view.relay);
  const isOutOfReach =
    addressSpace(relay.hostname) !== "public" &&
    addressSpace(new URL(view.link).hostname) === "public";

  async function remove({ id, name }: Person): Promise<void> {
    await room.remove(id);
    showToast({
      text: `${name} was removed. The link has changed, and the old one lets nobody in.`,
    });
  }
  return (
    <>
      {(view.line === "offline" || view.line === "refused") && (
        <Notice tone="error">{statusOf(room, view)}</Notice>
      )}
      {isOutOfReach && (
        <Notice tone="warning">
          Guests elsewhere can open the link, but cannot reach the relay at {relay.host}. Name a
          public one in Settings → Sharing, and go live again.
        </Notice>
      )}
      <LinkField
        label="Live link"
        noun="live link"
        link={view.link}
        hint="Whoever has it can join, for as long as Whittle is open here."
      >
        <Button variant="danger" disabled={busy} onClick={() => start(onEnd)}>
          End the live chat
        </Button>
      </LinkField>
      <ModeChoice mode={view.mode ?? "watch"} onChange={(mode) => attempt(room.setMode(mode))} />
      <PeopleList people={view.people} onRemove={(person) => attempt(remove(person))} />
    </>
  );
}
