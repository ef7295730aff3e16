import { ChevronLeft, ChevronRight, Globe, Pencil, RotateCcw } from "lucide-react";
import type { ReactNode } from "react";
import type { Row } from "../../chat";
import { type Message, splitModelRef, textOf, textWithSources } from "../../domain";
import { useActionsOn } from "../feature/subject-actions";
import { Button, IconButton } from "../kit/controls/button";
import { CopyButton } from "../kit/controls/copy-button";
import { MenuButton, type MenuItems } from "../kit/controls/menu";
import { useLoaded, useServices } from "../kit/services";
import { useChatControls } from "../open-chat/chat-controls";
import { AnswerUsage } from "../usage/answer-usage";
import styles from "./message.module.css";

export function VersionSwitch({ row: { message, siblings } }: { row: Row }): ReactNode {
  const { act } = useChatControls();
  if (siblings.length < 2) return null;
  const index = siblings.indexOf(message);
  const step = (label: string, icon: typeof ChevronLeft, to: Message | undefined): ReactNode => (
    <IconButton
      icon={icon}
      label={label}
      disabled={!to}
      onClick={() =>
        act(async (turns) => {
          if (!to) return;
          await turns.show(to.id);
          focusOnceDrawn(to.id, label);
        })
      }
    />
  );
  return (
    <span className={styles.versions}>
      {step("Previous version", ChevronLeft, siblings[index - 1])}
      {index + 1}/{siblings.length}
      {step("Next version", ChevronRight, siblings[index + 1])}
    </span>
  );
}

/** The button that was pressed goes with its message, so its twin takes the focus. */
function focusOnceDrawn(messageId: string, label: string, framesLeft = 30): void {
  const buttons = document
    .getElementById(`m-${messageId}`)
    ?.querySelectorAll<HTMLElement>(`.${styles.versions ?? ""} button:enabled`);
  const twin = buttons && ([...buttons].find((button) => button.title === label) ?? buttons[0]);
  if (twin) twin.focus({ preventScroll: true });
  else if (framesLeft > 0)
    requestAnimationFrame(() => focusOnceDrawn(messageId, label, framesLeft - 1));
}

interface MessageActionsProps {
  message: Message;
  last: boolean;
  onEdit: () => void;
}

export function MessageActions({ message, last, onEdit }: MessageActionsProps): ReactNode {
  const { handlers } = useServices();
  const controls = useChatControls();
  const { model, act } = controls;
  const { role, kind, excluded } = message;
  const text = textOf(message.parts);
  const handler = useLoaded(
    async () =>
      role === "assistant" && text
        ? (await handlers()).match(text, "model").catch(() => undefined)
        : undefined,
    [handlers, role, text],
  );

  const retriable = role === "assistant" || ["handler", "summary", "image"].includes(kind ?? "");
  const actions = useActionsOn("message", { message, controls, edit: onEdit });
  const items = async (): Promise<MenuItems> => {
    const all = await actions();
    const firstDanger = all.find(({ danger }) => danger);
    return all.flatMap((item) => (item === firstDanger ? ["separator" as const, item] : item));
  };

  return (
    <>
      {excluded && <span className={styles.facts}>Left out of requests</span>}
      {handler && (
        <Button
          variant="ghost"
          icon={Globe}
          onClick={() => act((turns) => turns.sendToHandler(message, handler.url))}
        >
          <span className="truncate">Send to {handler.url.replace(/^https?:\/\//, "")}</span>
        </Button>
      )}
      <div className={styles.actions}>
        {text && <CopyButton text={textWithSources(message.parts)} />}
        {role === "user" && <IconButton icon={Pencil} label="Edit" onClick={onEdit} />}
        {retriable && !(last && message.status === "failed") && (
          <IconButton
            icon={RotateCcw}
            label="Retry"
            repeats={false}
            onClick={() => act((turns) => turns.tryAgain(message, model))}
          />
        )}
        <MenuButton label="More actions" items={items} />
        {role === "assistant" && message.model && (
          <span className={styles.facts}>
            <span className="truncate">{splitModelRef(message.model).modelId}</span>
            <AnswerUsage message={message} />
          </span>
        )}
      </div>
    </>
  );
}
