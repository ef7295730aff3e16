import { ArrowUp } from "lucide-react";
import { type KeyboardEvent, type ReactNode, useState } from "react";
import type { DraftSession } from "../../chat";
import type { Room } from "../../rooms";
import { IconButton } from "../kit/controls/button";
import { Switch } from "../kit/controls/field";
import { isSubmitKey } from "../kit/keyboard/keys";
import { Notice } from "../kit/layout/notice";
import { TOUCH, useMedia } from "../kit/use-media";
import { useSignal } from "../kit/use-signal";
import { useTask } from "../kit/use-task";
import styles from "./live.module.css";

interface GuestComposerProps {
  room: Room;
  draft: DraftSession;
  mayAsk: boolean;
}

/** A guest writes text alone: commands, files and tools would need the host's device. */
export function GuestComposer({ room, draft, mayAsk }: GuestComposerProps): ReactNode {
  const { text } = useSignal(draft.content);
  const touch = useMedia(TOUCH);
  const [wantsAnswer, setWantsAnswer] = useState(true);
  const [error, setError] = useState<string>();
  const [, start] = useTask();
  const asks = mayAsk && wantsAnswer;

  async function send(): Promise<void> {
    const content = draft.content.get();
    if (!content.text.trim()) return;
    const posted = await room.post(content.text, asks);
    setError(posted.ok ? undefined : posted.error);
    if (!posted.ok) return;
    // What was typed while it was being stored stays.
    const now = draft.content.get().text;
    draft.change({ text: now.startsWith(content.text) ? now.slice(content.text.length) : now });
    await draft.save();
  }
  function onKeyDown(event: KeyboardEvent): void {
    if (!isSubmitKey(event) || (touch && !event.metaKey && !event.ctrlKey)) return;
    event.preventDefault();
    start(send);
  }

  return (
    <div className={styles.dock}>
      {error && <Notice tone="error">{error}</Notice>}
      <div className={styles.box}>
        <textarea
          id="composer"
          aria-label="Message"
          dir="auto"
          rows={1}
          autoFocus={!touch}
          placeholder={asks ? "Ask the model, for all to see…" : "Write to everyone…"}
          value={text}
          onKeyDown={onKeyDown}
          onChange={({ target }) => {
            draft.change({ text: target.value });
            room.setTyping(target.value !== "");
          }}
        />
        <div className={styles.controls}>
          {mayAsk && (
            <Switch label="Ask the model" checked={wantsAnswer} onChange={setWantsAnswer} />
          )}
          <IconButton
            variant="primary"
            icon={ArrowUp}
            label="Send"
            disabled={!text.trim()}
            // The text box keeps the focus, and a phone its keyboard.
            onMouseDown={(event) => event.preventDefault()}
            onClick={() => start(send)}
          />
        </div>
      </div>
    </div>
  );
}
