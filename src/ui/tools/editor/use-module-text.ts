import { useEffect, useEffectEvent, useRef, useState } from "react";
import type { ToolModule } from "../../../domain";
import { STARTER } from "../../../tools/examples/examples";
import { createDraftKeeper, type ModuleDraft } from "../../../tools/modules/drafts";
import { attempt } from "../../kit/layout/toast";
import { useServices } from "../../kit/services";

export interface ModuleText {
  source: string;
  /** The text differs from the stored module's. */
  dirty: boolean;
  /** The stored module was changed elsewhere while these edits were being made. */
  overtaken: boolean;
  edit: (text: string) => void;
  /** Call once `text` is stored as the module. Resolves when its draft is gone. */
  saved: (text: string) => Promise<void>;
}

/**
 * The editor's text: the user's edits if there are any, else the stored module's, which it follows.
 * Edits are kept as a draft, under `draftId` until the module is first saved and under `id` after.
 */
export function useModuleText(
  id: string,
  module: ToolModule | undefined,
  draftId: string,
  draft: ModuleDraft | undefined,
): ModuleText {
  const { store } = useServices();
  const stored = module?.source;
  const [edits, setEdits] = useState(draft);
  if (edits && edits.text === stored) setEdits(undefined);

  const [keeper] = useState(() => createDraftKeeper(store, draftId, draft?.text));
  // A tab that saved this module has replaced these edits' draft with its own, and then dropped it.
  const keepAgain = useEffectEvent(() => edits && attempt(keeper.keep(edits.text)));
  const seen = useRef(stored);
  useEffect(() => {
    if (seen.current !== stored) keepAgain();
    seen.current = stored;
  }, [stored]);

  return {
    source: edits?.text ?? stored ?? STARTER,
    dirty: edits !== undefined,
    overtaken: edits?.base !== undefined && edits.base !== stored && edits.base !== edits.text,
    edit(text) {
      setEdits((before) => ({ text, base: before ? before.base : stored }));
      attempt(keeper.keep(text === stored ? undefined : text));
    },
    saved(text) {
      setEdits(
        (before) => before && { text: before.text, base: text === before.text ? text : undefined },
      );
      return keeper.saved(id, text);
    },
  };
}
