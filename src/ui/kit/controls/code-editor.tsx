import { autocompletion, closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { bracketMatching, indentOnInput, syntaxHighlighting } from "@codemirror/language";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { Annotation, type Extension } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { type ReactNode, type Ref, useEffect, useImperativeHandle, useRef } from "react";
import styles from "./code-editor.module.css";
import "./syntax.css";

export interface LineProblem {
  /** From 1. */
  line: number;
  message: string;
  severity: "error" | "warning" | "info";
}

export interface CodeEditorHandle {
  goToLine(line: number): void;
}

interface CodeEditorProps {
  label: string;
  value: string;
  onChange: (value: string) => void;
  /** The language and any completions. Read once, when the editor mounts. */
  extensions: Extension;
  problems?: readonly LineProblem[];
  /** Called for Ctrl/⌘ S. */
  onSave?: () => void;
  ref?: Ref<CodeEditorHandle>;
}

const fromProps = Annotation.define<true>();

const LONG_INSERT_CHARS = 10_000;

/** Text that arrives as typing, as from a text expander, takes Chromium minutes if it has many lines. */
export const longInserts = EditorView.domEventHandlers({
  beforeinput(event, editor) {
    const insert = event.data ?? "";
    const long = event.cancelable && insert.length > LONG_INSERT_CHARS;
    const range = long && getSelection()?.getRangeAt(0);
    if (!range) return false;
    const { state } = editor;
    // The page holds only the lines in view, and the state hears of a new selection late.
    const from = Math.min(
      state.selection.main.from,
      editor.posAtDOM(range.startContainer, range.startOffset),
    );
    const to = Math.max(
      state.selection.main.to,
      editor.posAtDOM(range.endContainer, range.endOffset),
    );
    const anchor = from + state.toText(insert).length;
    editor.dispatch({ changes: { from, to, insert }, selection: { anchor }, scrollIntoView: true });
    return true;
  },
});

/** CodeMirror in the app's look. Tab indents; Escape and then Tab leaves the editor. */
export function CodeEditor(props: CodeEditorProps): ReactNode {
  const { value, problems, ref } = props;
  const parent = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(undefined);
  const latest = useRef(props);
  /** The text that the editor holds, so that a value which only echoes it costs nothing. */
  const held = useRef(value);
  useEffect(() => {
    latest.current = props;
  });

  useEffect(() => {
    const save = (): boolean => {
      latest.current.onSave?.();
      return true;
    };
    const editor = new EditorView({
      parent: parent.current ?? undefined,
      doc: latest.current.value,
      extensions: [
        latest.current.extensions,
        lineNumbers(),
        lintGutter(),
        history(),
        indentOnInput(),
        bracketMatching(),
        closeBrackets(),
        autocompletion(),
        syntaxHighlighting(classHighlighter),
        EditorView.lineWrapping,
        longInserts,
        keymap.of([
          { key: "Mod-s", run: save },
          ...closeBracketsKeymap,
          ...defaultKeymap,
          ...historyKeymap,
          ...searchKeymap,
          indentWithTab,
        ]),
        EditorView.contentAttributes.of({ "aria-label": latest.current.label, tabindex: "0" }),
        EditorView.updateListener.of(({ docChanged, transactions, state }) => {
          if (docChanged && !transactions.some((change) => change.annotation(fromProps)))
            latest.current.onChange((held.current = state.doc.toString()));
        }),
      ],
    });
    view.current = editor;
    return () => editor.destroy();
  }, []);

  useEffect(() => {
    const editor = view.current;
    if (!editor || value === held.current) return;
    held.current = value;
    const changes = { from: 0, to: editor.state.doc.length, insert: value };
    editor.dispatch({ changes, annotations: fromProps.of(true) });
  }, [value]);

  useEffect(() => {
    const editor = view.current;
    if (!editor) return;
    const marks = (problems ?? []).map(({ line, message, severity }) => {
      const { from, to } = lineAt(editor, line);
      return { from, to, message, severity };
    });
    editor.dispatch(setDiagnostics(editor.state, marks));
  }, [problems]);

  useImperativeHandle(ref, () => ({
    goToLine(line) {
      const editor = view.current;
      editor?.dispatch({ selection: { anchor: lineAt(editor, line).from }, scrollIntoView: true });
      editor?.focus();
    },
  }));

  return <div ref={parent} className={styles.editor} />;
}

function lineAt({ state }: EditorView, line: number): { from: number; to: number } {
  return state.doc.line(Math.min(Math.max(1, line), state.doc.lines));
}
