import { javascript, typescriptLanguage } from "@codemirror/lang-javascript";
import { Compartment, EditorState, type Extension } from "@codemirror/state";
import { keymap } from "@codemirror/view";
import type { TypeClient } from "../../../tools/types";
import { currentActions } from "../../kit/keyboard/actions";
import { TEST_SHORTCUT } from "../test-panel/use-test-run";
import { completeApi } from "./completions";
import { hangingIndent } from "./hanging-indent";
import { typeHelp } from "./types/type-help";

/** The highlighter parses on the main thread, in slices of 100 ms. Past this it takes seconds. */
export const HIGHLIGHTED_CHARS = 200_000;

const TYPESCRIPT = [
  javascript({ typescript: true }),
  typescriptLanguage.data.of({ autocomplete: completeApi }),
];
const PLAIN_TEXT: Extension = [];

const language = new Compartment();

/** CodeMirror would keep this key from the app, and insert a line. */
const testKey = keymap.of([
  {
    key: TEST_SHORTCUT.replace("+", "-"),
    run() {
      currentActions()
        .find(({ shortcut }) => shortcut === TEST_SHORTCUT)
        ?.run();
      return true;
    },
  },
]);

/** What the editor needs for a module that starts out as `source`. */
export function toolExtensions(source: string, types: TypeClient): Extension {
  const typed = [TYPESCRIPT, typeHelp(types)];
  const languageFor = (chars: number): Extension =>
    chars > HIGHLIGHTED_CHARS ? PLAIN_TEXT : typed;
  const followSize = EditorState.transactionExtender.of(({ startState, changes }) => {
    const wanted = languageFor(changes.newLength);
    return language.get(startState) === wanted ? null : { effects: language.reconfigure(wanted) };
  });
  return [language.of(languageFor(source.length)), followSize, hangingIndent, testKey];
}
