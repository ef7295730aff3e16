import { Radio } from "lucide-react";
import { type ReactNode, useState } from "react";
import { isLive } from "../../domain";
import type { Choices, LinkBase } from "../../exchange/share";
import { chooseRelay, liveName } from "../../rooms";
import { Button } from "../kit/controls/button";
import { Field } from "../kit/controls/field";
import { Notice } from "../kit/layout/notice";
import { useLive, useServices, useSetting } from "../kit/services";
import { useTask } from "../kit/use-task";
import { useRoom } from "../open-chat/use-room";
import { HostControls } from "./host-controls";
import { reveal } from "./link-field";
import styles from "./live.module.css";
import { statusOf } from "./status-bar";

interface LiveSectionProps {
  chatId: string;
  base: LinkBase;
  choices: Choices;
  hasPassword: boolean;
}

/** The part of the share dialog that starts a live chat, and then runs it. */
export function LiveSection(props: LiveSectionProps): ReactNode {
  const { store } = useServices();
  const chat = useLive(() => store.read.get("chats", props.chatId), [store, props.chatId]);
  if (!chat || chat.trashedAt !== undefined) return null;
  return (
    <section className={styles.section}>
      <h3>Live chat</h3>
      {isLive(chat) ? <Running chatId={chat.id} /> : <Start {...props} />}
    </section>
  );
}

function Running({ chatId }: { chatId: string }): ReactNode {
  const { rooms, seat, room } = useRoom(chatId);
  if (!rooms || !room) return <p className="muted">{statusOf(seat, undefined)}</p>;
  return (
    <div ref={reveal} className="stack">
      <HostControls room={room} onEnd={() => rooms.close(chatId)} />
    </div>
  );
}

function Start({ chatId, base, choices, hasPassword }: LiveSectionProps): ReactNode {
  const { store, config, baseUrl, rooms } = useServices();
  const [lastName] = useSetting(liveName);
  const [name = lastName, setName] = useState<string>();
  const [error, setError] = useState<string>();
  const [busy, start] = useTask();

  async function goLive(): Promise<void> {
    const relay = await chooseRelay(store, config, baseUrl);
    if (!relay.ok) return setError(relay.error);
    const hosting = { name, base: base.url.href, relay: relay.value, choices: { ...choices } };
    await (await rooms()).goLive(chatId, { ...hosting, mode: "write" });
  }
  return (
    <>
      <p className="muted">
        Guests join with a name and no key. They see this branch as it grows, with its reasoning,
        tool results and files unless you left those out above, and keep a copy. The model and tools
        run only here, without your memories and other chats.
        {hasPassword && " The password does not apply: the link alone lets a guest in."}
      </p>
      <div className={styles.start}>
        <Field label="Guests see you as">
          <input
            placeholder="Host"
            maxLength={40}
            value={name}
            onChange={(event) => setName(event.target.value)}
          />
        </Field>
        <Button icon={Radio} disabled={busy} onClick={() => start(goLive)}>
          Go live
        </Button>
      </div>
      {error && (
        <div ref={reveal}>
          <Notice tone="error">{error}</Notice>
        </div>
      )}
    </>
  );
}
