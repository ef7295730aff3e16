import { javascript, typescriptLanguage } from "@codemirror/lang-javascript";
import { Compartment, EditorState, type Extension } from "@codemirror/state";
import { keymap } from "@codemirror/view";
import { currentActions } from "../../kit/keyboard/actions";
import { TEST_SHORTCUT } from "../test-panel/use-test-run";
import { completeApi } from "./completions";
import { hangingIndent } from "./hanging-indent";

/** The highlighter parses on the main thread, in slices of 100 ms. Past this it takes seconds. */
const HIGHLIGHTED_CHARS = 200_000;

const TYPESCRIPT = [
  javascript({ typescript: true }),
  typescriptLanguage.data.of({ autocomplete: completeApi }),
];
const PLAIN_TEXT: Extension = [];

const language = new Compartment();
const languageFor = (chars: number): Extension =>
  chars > HIGHLIGHTED_CHARS ? PLAIN_TEXT : TYPESCRIPT;

const followSize = EditorState.transactionExtender.of(({ startState, changes }) => {
  const wanted = languageFor(changes.newLength);
  return language.get(startState) === wanted ? null : { effects: language.reconfigure(wanted) };
});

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
export function toolExtensions(source: string): Extension {
  return [language.of(languageFor(source.length)), followSize, hangingIndent, testKey];
}
