import { X } from "lucide-react";
import { type ReactNode, useEffect, useLayoutEffect, useRef, useState } from "react";
import { createPortal } from "react-dom";
import { createSignal, messageOf } from "../../../lib";
import { Button, IconButton } from "../controls/button";
import { modals } from "../dialogs/use-modal";
import { useActions } from "../keyboard/actions";
import { useSignal } from "../use-signal";
import styles from "./toast.module.css";

interface Toast {
  text: string;
  error?: boolean;
  action?: { label: string; run: () => unknown };
}

const SHOWN_MS = 8000;
const MOST_SHOWN = 3;
const toasts = createSignal<readonly Toast[]>([]);

/** A passing message. An error stays until it is dismissed. */
export function showToast(toast: Toast): void {
  const others = toasts.get().filter(({ text }) => text !== toast.text);
  toasts.set([...others, toast].slice(-MOST_SHOWN));
}

export function showUndo(text: string, undo: () => Promise<unknown>): void {
  showToast({ text, action: { label: "Undo", run: undo } });
}

/** Lets an event handler start work whose failure the user must hear of. */
export function attempt(work: Promise<unknown>): void {
  work.catch((error: unknown) => {
    console.error(error);
    showToast({ text: messageOf(error), error: true });
  });
}

/** A modal dialog makes all outside it inert, so the toasts move into the topmost one. */
export function Toasts(): ReactNode {
  const shown = useSignal(toasts);
  const host = useSignal(modals).at(-1) ?? document.body;
  const ref = useRef<HTMLElement>(null);
  useLayoutEffect(() => void ref.current?.togglePopover(true), [host]);

  const undoable = shown.findLast(({ action }) => action?.label === "Undo");
  useActions([undoable && { label: "Undo", shortcut: "Mod+Z", run: () => take(undoable) }]);

  return createPortal(
    <section
      ref={ref}
      popover="manual"
      aria-label="Notifications"
      aria-live="polite"
      className={styles.toasts}
    >
      {shown.map((toast) => (
        <ToastRow key={toast.text} toast={toast} />
      ))}
    </section>,
    host,
  );
}

function take(toast: Toast): void {
  dismiss(toast);
  attempt(Promise.resolve(toast.action?.run()));
}

function dismiss(toast: Toast): void {
  toasts.set(toasts.get().filter((other) => other !== toast));
}

function ToastRow({ toast }: { toast: Toast }): ReactNode {
  const [held, setHeld] = useState(false);
  useEffect(() => {
    if (held || toast.error) return;
    const timer = setTimeout(dismiss, SHOWN_MS, toast);
    return () => clearTimeout(timer);
  }, [toast, held]);

  const { action } = toast;
  return (
    <div
      role={toast.error ? "alert" : undefined}
      className={styles.toast}
      onPointerEnter={() => setHeld(true)}
      onPointerLeave={() => setHeld(false)}
      onFocus={() => setHeld(true)}
      onBlur={() => setHeld(false)}
    >
      <span className="grow">{toast.text}</span>
      {action && <Button onClick={() => take(toast)}>{action.label}</Button>}
      <IconButton icon={X} label="Dismiss" onClick={() => dismiss(toast)} />
    </div>
  );
}
