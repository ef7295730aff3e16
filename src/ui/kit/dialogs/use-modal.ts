import { type RefObject, useLayoutEffect, useRef } from "react";
import { createSignal } from "../../../lib";

/** The open modal dialogs, the topmost last. */
export const modals = createSignal<readonly HTMLDialogElement[]>([]);

/** Keeps the `<dialog>` that gets the ref open, as a modal, while the component is mounted. */
export function useModal(): RefObject<HTMLDialogElement | null> {
  const ref = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = ref.current;
    if (!dialog) return;
    dialog.showModal();
    dialog.querySelector<HTMLElement>("[data-autofocus]")?.focus();
    modals.set([...modals.get(), dialog]);
    return () => {
      // Closing, rather than only removing it, gives the focus back to the opener.
      dialog.close();
      modals.set(modals.get().filter((other) => other !== dialog));
    };
  }, []);
  return ref;
}
