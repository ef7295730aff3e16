import { type ReactNode, useEffect, useState } from "react";
import { type DraftSession, estimateTokens, measureContext } from "../../chat";
import { type Chat, isUnfinished, type Message } from "../../domain";
import { classes } from "../kit/classes";
import { Button } from "../kit/controls/button";
import { useServices } from "../kit/services";
import { useSignal } from "../kit/use-signal";
import { useChatControls } from "../open-chat/chat-controls";
import { formatTokens } from "../usage/amounts";
import styles from "./composer.module.css";

/** Counting waits, so that it never holds up the chat that is opening. */
const PAUSE_MS = 400;
const NEARLY_FULL = 0.8;
/** With no window to measure against, counting stops here. */
const UNKNOWN_WINDOW_LIMIT = 20_000;

interface ContextMeterProps {
  chat: Chat;
  windowTokens: number | undefined;
  /** The last message. The count is taken again whenever it has finished. */
  tail: Message | undefined;
  draft: DraftSession;
}

/** How full the model's window is, with the draft. It opens the ways to make room. */
export function ContextMeter({ chat, windowTokens, tail, draft }: ContextMeterProps): ReactNode {
  const { store } = useServices();
  const { open } = useChatControls();
  const { text, files } = useSignal(draft.content);
  const [use, setUse] = useState<{ chatId: string; tokens: number; atLeast: boolean }>();
  useEffect(() => {
    if (tail && isUnfinished(tail)) return;
    const timer = setTimeout(() => {
      measureContext(store.read, chat, windowTokens ?? UNKNOWN_WINDOW_LIMIT, files, {
        contextTokens: windowTokens,
      })
        .then((measured) => setUse({ ...measured, chatId: chat.id }))
        .catch(console.error);
    }, PAUSE_MS);
    return () => clearTimeout(timer);
  }, [store, chat, windowTokens, tail, files]);
  if (use?.chatId !== chat.id) return null;

  const tokens = use.tokens + estimateTokens([{ type: "text", text }]);
  const fraction = windowTokens ? tokens / windowTokens : 0;
  const amount = windowTokens
    ? `${Math.min(100, Math.ceil(fraction * 100))}%`
    : `${formatTokens(tokens)}${use.atLeast ? "+" : ""} tokens`;
  const words = fraction > 1 ? "Full: make room" : amount;
  return (
    <Button
      variant="ghost"
      className={classes(
        styles.meter,
        fraction > NEARLY_FULL && styles.nearlyFull,
        !windowTokens && styles.wideOnly,
      )}
      aria-label={`Context: ${words}`}
      title="How much of the model's context window the next request fills"
      onClick={() => open({ name: "context" })}
    >
      {windowTokens && (
        <svg viewBox="0 0 16 16" width={16} height={16} aria-hidden>
          <circle cx={8} cy={8} r={6} opacity={0.25} />
          <circle
            cx={8}
            cy={8}
            r={6}
            pathLength={1}
            strokeDasharray={`${Math.max(0.03, fraction)} 1`}
          />
        </svg>
      )}
      <span className={styles.wideOnly}>{words}</span>
    </Button>
  );
}
