import { CirclePause, Clock, Laptop, type LucideIcon, ShieldAlert } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import type { LiveAnswer } from "../../chat";
import { HELD, isUnfinished, LIMITS, type Message, phrase, say } from "../../domain";
import { Button } from "../kit/controls/button";
import { useLoaded, useServices } from "../kit/services";
import { useSignal } from "../kit/use-signal";
import { useChatControls } from "../open-chat/chat-controls";
import { FailureNotice } from "./failure-notice";
import { HookNotice } from "./hooks/hook-notice";
import { MakeRoom } from "./make-room";
import styles from "./message.module.css";

/** Servers stop a few tokens short of the size that they state. */
const FULL_WINDOW = 0.98;

interface MessageOutcomeProps {
  message: Message;
  live: LiveAnswer | undefined;
  last: boolean;
}

/** Says why a message is not simply finished, and offers the way on. */
export function MessageOutcome({ message, live, last }: MessageOutcomeProps): ReactNode {
  const { store } = useServices();
  const { model, act } = useChatControls();
  const { status, finish, failure, role } = message;

  if (isUnfinished(message) && message.deviceId !== store.deviceId)
    return (
      <Note icon={Laptop} words="Another of your devices has this in hand.">
        <Button onClick={() => act((turns) => turns.takeOver(message))}>Take over</Button>
      </Note>
    );
  if (status === "queued" && (role === "user" || failure)) return <Queued message={message} />;
  if (live && status === "streaming") return <Waiting wait={live.wait} />;
  if (isUnfinished(message)) return null;

  const resumable =
    last && role === "assistant" && (message.parts.length > 0 || status === "interrupted");
  const goOn = resumable && (
    <Button
      onClick={() =>
        act((turns) => turns.resume(message, message.compareId ? message.model : model))
      }
    >
      Continue
    </Button>
  );
  if (status === "failed") {
    const cause = failure ?? { kind: "other", message: phrase("turn.failed") };
    // An old failure is history: it should neither alarm nor be announced again.
    if (!last) return <Note icon={CirclePause} words={say(cause.message)} />;
    if (cause.kind === "hook")
      return (
        <HookNotice
          failure={cause}
          onRetry={() => act((turns) => turns.resume(message, message.model))}
          onWithout={(moduleId) => act((turns) => turns.sendWithout(message, moduleId))}
        />
      );
    return <FailureNotice message={message} failure={cause} goOn={goOn} />;
  }
  if (status === "done" && finish === "length") return <CutOff message={message} goOn={goOn} />;

  const reason = reasonOf(message);
  if (!reason) return null;
  return (
    <Note icon={finish === "refusal" ? ShieldAlert : CirclePause} words={reason}>
      {finish !== "refusal" && goOn}
    </Note>
  );
}

function reasonOf({ status, finish, role, parts }: Message): string | undefined {
  if (status === "stopped") return "Stopped.";
  if (status === "interrupted") return "Interrupted: the page closed before this was finished.";
  if (finish === "refusal") return "The model refused, or its provider blocked the answer.";
  if (finish === "round_limit")
    return `Paused after ${LIMITS.toolRoundsPerTurn} rounds of tool calls.`;
  const empty = parts.every((part) => part.type === "text" && !part.text.trim());
  return role === "assistant" && empty ? "The model gave an empty answer." : undefined;
}

function Note({
  icon: Icon,
  words,
  children,
}: {
  icon: LucideIcon;
  words: string;
  children?: ReactNode;
}): ReactNode {
  return (
    <div className={styles.note}>
      <Icon aria-hidden />
      {words}
      {children}
    </div>
  );
}

function Queued({ message }: { message: Message }): ReactNode {
  const { act } = useChatControls();
  const { role, failure, chatId } = message;
  const held = failure?.kind === HELD.kind;
  const isOnline = navigator.onLine && !failure;
  const waiting = message.interjects ? "Goes to the model at its next step" : "Queued";
  const words = isOnline ? waiting : "Queued until you are online";
  return (
    <Note icon={Clock} words={held ? say(HELD.message) : words}>
      {held && <Button onClick={() => act((turns) => turns.sendHeld(chatId))}>Send now</Button>}
      {isOnline && role === "user" && !message.interjects && (
        <Button
          title="The model gets it after its present tool calls"
          onClick={() => act((turns) => turns.interject(message))}
        >
          Send at the next step
        </Button>
      )}
      <Button
        onClick={() =>
          act((turns) => (role === "user" ? turns.unqueue(message) : turns.stop(chatId)))
        }
      >
        Cancel
      </Button>
    </Note>
  );
}

/** An answer that ran out of room: the model's window has none left to continue in, or its output limit was met. */
function CutOff({ message, goOn }: { message: Message; goOn: ReactNode }): ReactNode {
  const { models } = useServices();
  const { model, contextTokens = 0 } = message;
  const info = useLoaded(async () => (model ? models.info(model) : undefined), [models, model]);
  const full = contextTokens >= FULL_WINDOW * (info?.contextTokens ?? Infinity);
  return (
    <Note
      icon={CirclePause}
      words={
        full ? "Cut off: the model's context is full." : "Cut off at the model's output limit."
      }
    >
      {full && goOn && message.depth > 1 && <MakeRoom chatId={message.chatId} />}
      {goOn}
    </Note>
  );
}

function Waiting({ wait }: Pick<LiveAnswer, "wait">): ReactNode {
  const waiting = useSignal(wait);
  const [, setTicks] = useState(0);
  useEffect(() => {
    if (waiting?.type !== "retrying") return;
    const timer = setInterval(() => setTicks((ticks) => ticks + 1), 250);
    return () => clearInterval(timer);
  }, [waiting]);
  if (!waiting) return null;
  if (waiting.type === "preparing") {
    const { read } = waiting;
    const words =
      read === undefined ? "Starting the model…" : `Reading the chat… ${Math.floor(read * 100)}%`;
    return <Note icon={Laptop} words={words} />;
  }
  const seconds = Math.ceil((waiting.atMs - Date.now()) / 1000);
  return (
    <Note
      icon={Clock}
      words={`${say(waiting.failure.message)} Trying again${seconds > 0 ? ` in ${seconds} s` : ""}…`}
    />
  );
}
