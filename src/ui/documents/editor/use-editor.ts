import { Compartment, EditorState } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { type RefObject, useEffect, useRef, useState } from "react";
import type { DocumentSession, Proposal } from "../../../library/documents";
import { coloursFor, forCode, forMarkdown, forSession, showProposals } from "./extensions";

interface EditorOptions {
  language: string | undefined;
  proposals: readonly Proposal[];
  /** Beside a chat, a dropped file is the composer's. */
  takesDrops: boolean;
}

interface Editor {
  parent: RefObject<HTMLDivElement | null>;
  view: EditorView | undefined;
  hasSelection: boolean;
}

/** CodeMirror on the session's text, in the element that gets `parent`. */
export function useEditor(
  session: DocumentSession,
  { language, proposals, takesDrops }: EditorOptions,
): Editor {
  const parent = useRef<HTMLDivElement>(null);
  const [view, setView] = useState<EditorView>();
  const [hasSelection, setHasSelection] = useState(false);

  useEffect(() => {
    const colours = new Compartment();
    const editor = new EditorView({
      parent: parent.current ?? undefined,
      state: EditorState.create({
        doc: session.text.toJSON(),
        extensions: [
          language === undefined ? forMarkdown(session, takesDrops) : [forCode, colours.of([])],
          forSession(session),
          EditorView.updateListener.of(({ state }) => setHasSelection(!state.selection.main.empty)),
        ],
      }),
    });
    if (language !== undefined)
      void coloursFor(language).then((mode) =>
        editor.dispatch({ effects: colours.reconfigure(mode) }),
      );
    setView(editor);
    return () => editor.destroy();
  }, [session, language, takesDrops]);

  useEffect(() => view?.dispatch({ effects: showProposals.of(proposals) }), [view, proposals]);
  return { parent, view, hasSelection };
}
