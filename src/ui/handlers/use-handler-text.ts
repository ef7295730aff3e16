import { useState } from "react";
import { type HandlerDraft, handlerDraft, saveHandlers } from "../../handlers";
import { saveSetting } from "../../store";
import { attempt } from "../kit/layout/toast";
import { useServices } from "../kit/services";

export interface HandlerText {
  value: string;
  unsaved: boolean;
  /** The saved handlers changed underneath the edits. */
  outdated: boolean;
  edit: (yaml: string) => void;
  discard: () => void;
  save: () => Promise<void>;
}

/** The editor's text: what is saved, or the edits to it, which outlive a reload. */
export function useHandlerText(saved: string, kept: HandlerDraft | undefined): HandlerText {
  const { store } = useServices();
  const [draft, setDraft] = useState(kept);
  // A draft ends only once the saved text has caught up, or the old text would show in between.
  if (draft?.yaml === saved) setDraft(undefined);

  function keep(next: HandlerDraft | undefined): void {
    setDraft(next);
    attempt(saveSetting(store, handlerDraft, next));
  }

  const value = draft?.yaml ?? saved;
  return {
    value,
    unsaved: value !== saved,
    outdated: draft !== undefined && draft.basis !== saved,
    edit: (yaml) => keep(yaml === saved ? undefined : { yaml, basis: draft?.basis ?? saved }),
    discard: () => keep(undefined),
    async save() {
      if (value === saved) return;
      await saveHandlers(store, value);
      setDraft((current) =>
        current?.yaml === value ? current : current && { ...current, basis: value },
      );
    },
  };
}
