import { Keyboard, Settings } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { useLocation } from "wouter";
import { messageOf } from "../../lib";
import { useFeatureContext, useFeatures } from "../feature/feature";
import { Dialog } from "../kit/dialogs/dialog";
import { currentActions, useActions } from "../kit/keyboard/actions";
import { isSubmitKey } from "../kit/keyboard/keys";
import { overlay } from "../kit/keyboard/overlay";
import { matchesShortcut, SHORTCUTS } from "../kit/keyboard/shortcut-keys";
import { ErrorBoundary } from "../kit/layout/error-boundary";
import { lazy } from "../kit/layout/lazy";
import { Notice } from "../kit/layout/notice";
import { ChatScope } from "../kit/services";
import { useSignal } from "../kit/use-signal";
import type { PaletteProps } from "./palette";

const Palette = lazy(async () => (await import("./palette")).Palette, WaitingPalette);
const Sheet = lazy(async () => (await import("./shortcut-sheet")).ShortcutSheet);

/** Listens for shortcuts, and loads the palette on demand. It is part of the first screen. */
export function Shortcuts(): ReactNode {
  const features = useFeatures();
  const context = useFeatureContext();
  const [path] = useLocation();
  const shown = useSignal(overlay);
  const [query, setQuery] = useState("");
  const [entered, setEntered] = useState(false);
  if (shown !== "palette" && (query || entered)) {
    setQuery("");
    setEntered(false);
  }
  // A dialog that closes as it opens the next must not close that one.
  const close = (): void => {
    if (overlay.get() === shown) overlay.set(undefined);
  };
  useEffect(() => {
    if (typeof overlay.get() === "function") overlay.set(undefined);
  }, [path]);

  useActions([
    ...features.flatMap(({ shortcuts }) => shortcuts?.(context) ?? []),
    {
      label: "Settings",
      icon: Settings,
      shortcut: SHORTCUTS.settings,
      run: () => context.navigate("/settings"),
    },
    {
      label: "Keyboard shortcuts",
      icon: Keyboard,
      shortcut: SHORTCUTS.sheet,
      run: () => overlay.set("sheet"),
    },
  ]);
  useEffect(() => {
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  }, []);

  return (
    <ErrorBoundary
      key={typeof shown === "function" ? "dialog" : shown}
      fallback={(error) => (
        <Dialog title="Something went wrong" onClose={close}>
          <Notice tone="error">{messageOf(error)}</Notice>
        </Dialog>
      )}
    >
      {shown === "palette" && (
        <Palette
          {...{ query, entered }}
          onQuery={setQuery}
          onEnter={() => setEntered(true)}
          onClose={close}
        />
      )}
      {shown === "sheet" && <Sheet onClose={close} />}
      {typeof shown === "function" && <ChatScope>{shown(close)}</ChatScope>}
    </ErrorBoundary>
  );
}

function onKeyDown(event: KeyboardEvent): void {
  // Autofill fires a key event that has no key.
  if (event.defaultPrevented || event.isComposing || !event.key) return;
  if (matchesShortcut(SHORTCUTS.palette, event)) {
    event.preventDefault();
    if (overlay.get() === "palette") overlay.set(undefined);
    else if (!document.querySelector("dialog:modal")) overlay.set("palette");
    return;
  }
  const action = currentActions().findLast(
    ({ shortcut }) => shortcut && matchesShortcut(shortcut, event),
  );
  if (!action || editsText(event) || document.querySelector("dialog:modal")) return;
  event.preventDefault();
  action.run();
}

/** Whether the key has its own meaning in the text field where it was pressed. */
function editsText(event: KeyboardEvent): boolean {
  const { target, key } = event;
  const field = target instanceof Element && target.closest("input, textarea, [contenteditable]");
  if (!field) return false;
  if (key.startsWith("Arrow")) return !("value" in field) || field.value !== "";
  const modified = event.ctrlKey || event.metaKey || event.altKey;
  return matchesShortcut("Mod+Z", event) || (key.length === 1 && !modified);
}

/** Takes the keys that are typed while the palette loads, which would otherwise go to the composer. */
function WaitingPalette({ query, onQuery, onEnter, onClose }: PaletteProps): ReactNode {
  return (
    <Dialog title="Loading" bare onClose={onClose}>
      <input
        data-autofocus
        aria-label="Command"
        style={{ height: 48, paddingLeft: 44, border: 0, outline: 0, background: "none" }}
        value={query}
        onChange={(event) => onQuery(event.target.value)}
        onKeyDown={(event) => isSubmitKey(event) && onEnter()}
      />
    </Dialog>
  );
}
