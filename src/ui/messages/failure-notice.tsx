import type { ReactNode } from "react";
import { type Message, say, type StoredFailure } from "../../domain";
import { Button, LinkButton } from "../kit/controls/button";
import { Notice } from "../kit/layout/notice";
import { useChatControls } from "../open-chat/chat-controls";
import { MakeRoom } from "./make-room";
import styles from "./message.module.css";

/** Where the cause of a kind of failure is mended. */
const SETTINGS: Record<string, [string, string] | undefined> = {
  "no-model": ["/settings/models", "Connect a provider"],
  "provider-off": ["/settings/models", "Model settings"],
  "no-image-model": ["/settings/media", "Choose an image model"],
  "bad-key": ["/settings/models", "Model settings"],
  cors: ["/settings/models", "Model settings"],
  "mixed-content": ["/settings/models", "Model settings"],
  "needs-update": ["/settings/app", "Check for an update"],
  device: ["/settings/device", "Models on this device"],
  handler: ["/settings/handlers", "Handler settings"],
};

const MENDED_BY_ANOTHER_MODEL = ["context-too-long", "unknown-model", "provider-off", "device"];

interface FailureNoticeProps {
  message: Message;
  failure: StoredFailure;
  goOn: ReactNode;
}

/** Why the chat's last answer failed, with a button for each way to mend it. */
export function FailureNotice({ message, failure, goOn }: FailureNoticeProps): ReactNode {
  const { model, act, open } = useChatControls();
  const settings = SETTINGS[failure.kind];
  const actions = (
    <>
      {failure.kind === "locked" && (
        <Button variant="primary" onClick={() => open({ name: "unlock", message })}>
          Unlock
        </Button>
      )}
      {failure.kind === "context-too-long" && message.depth > 1 && (
        <MakeRoom chatId={message.chatId} failed={message} />
      )}
      {goOn}
      <Button onClick={() => act((turns) => turns.tryAgain(message, model))}>Retry</Button>
      {MENDED_BY_ANOTHER_MODEL.includes(failure.kind) && (
        <Button onClick={() => open({ name: "model" })}>Pick another model</Button>
      )}
      {settings && <LinkButton href={settings[0]}>{settings[1]}</LinkButton>}
    </>
  );
  return (
    <Notice tone="error" actions={actions}>
      <strong>{say(failure.message)}</strong>
      {failure.detail && (
        <pre className={styles.detail} tabIndex={0}>
          {failure.detail}
        </pre>
      )}
      {failure.fix && <p>{say(failure.fix)}</p>}
    </Notice>
  );
}
