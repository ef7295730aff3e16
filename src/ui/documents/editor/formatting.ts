import { indentLess, indentMore } from "@codemirror/commands";
import { syntaxTree } from "@codemirror/language";
import { type ChangeSpec, EditorSelection, type EditorState, type Line } from "@codemirror/state";
import type { Command, EditorView, KeyBinding } from "@codemirror/view";
import type { SyntaxNode } from "@lezer/common";
import { fenced } from "../../../lib";
import { tickTask } from "./widgets";

/** What a line can start with: quote marks and indentation, and then a heading's or an item's mark. */
const LINE_START = /^([ \t>]*)(#{1,6} |(?:[-*+]|\d+[.)]) (?:\[[ xX]\] )?)?/;

/** The innermost piece of one of these kinds that holds the whole selection. */
export function enclosing(state: EditorState, ...names: string[]): SyntaxNode | undefined {
  const { from, to } = state.selection.main;
  for (const side of [1, -1] as const)
    for (
      let node: SyntaxNode | null = syntaxTree(state).resolve(from, side);
      node;
      node = node.parent
    )
      if (names.includes(node.name) && node.to >= to) return node;
  return undefined;
}

function selectedLines({ doc, selection: { main } }: EditorState): Line[] {
  const [first, last] = [doc.lineAt(main.from), doc.lineAt(Math.max(main.from, main.to - 1))];
  return Array.from({ length: last.number - first.number + 1 }, (_, index) =>
    doc.line(first.number + index),
  );
}

function change(view: EditorView, changes: ChangeSpec, selection?: EditorSelection): true {
  view.dispatch({ changes, selection, scrollIntoView: true, userEvent: "input.format" });
  return true;
}

function span(name: string, mark: string): Command {
  return (view) => {
    const { state } = view;
    const { main } = state.selection;
    const { firstChild: open, lastChild: close } = enclosing(state, name) ?? {};
    if (open && close) {
      // At the end of the marked words, the key ends the style, as it does in a word processor.
      if (main.empty && main.head === close.from)
        return change(view, [], EditorSelection.single(close.to));
      return change(
        view,
        [open, close].map(({ from, to }) => ({ from, to })),
      );
    }
    const word = main.empty ? state.wordAt(main.head) : undefined;
    const { from, to } = word && word.from < main.head && main.head < word.to ? word : main;
    // A mark holds only next to a word, and within one line.
    const stretches = selectedLines(state).flatMap((line) => {
      const start = Math.max(from, line.from + (LINE_START.exec(line.text)?.[0].length ?? 0));
      const text = state.sliceDoc(start, Math.max(start, Math.min(to, line.to)));
      const end = start + text.trimEnd().length;
      return text.trim() ? { from: end - text.trim().length, to: end } : [];
    });
    const [first, last] = [stretches[0], stretches.at(-1)];
    if (!first || !last)
      return change(
        view,
        { from: to, insert: mark + mark },
        EditorSelection.single(to + mark.length),
      );
    const changes = state.changes(
      stretches.flatMap((each) => [each.from, each.to].map((at) => ({ from: at, insert: mark }))),
    );
    const selection = main.empty
      ? undefined
      : EditorSelection.single(changes.mapPos(first.from, 1), changes.mapPos(last.to, -1));
    return change(view, changes, selection);
  };
}

/** Gives the selected lines a mark in place of the one that they have or, if all have it, takes it away. */
function lineMark(is: RegExp, markAt: (index: number) => string): Command {
  return (view) => {
    const all = selectedLines(view.state);
    const starts = all
      .filter(({ text }) => all.length === 1 || text.trim())
      .map((line) => {
        const [, lead = "", mark = ""] = LINE_START.exec(line.text) ?? [];
        return { from: line.from + lead.length, mark };
      });
    const isSet = starts.every(({ mark }) => is.test(mark));
    const changes = view.state.changes(
      starts.map(({ from, mark }, index) => ({
        from,
        to: from + mark.length,
        insert: isSet ? "" : markAt(index),
      })),
    );
    return change(view, changes, view.state.selection.map(changes, 1));
  };
}

const heading = (level: number): Command =>
  lineMark(new RegExp(`^#{${level}} `), () => `${"#".repeat(level)} `);

/** The next smaller heading, and plain text after the third. */
const nextHeading: Command = (view) => {
  const level =
    /^#*/.exec(LINE_START.exec(selectedLines(view.state)[0]?.text ?? "")?.[2] ?? "")?.[0].length ??
    0;
  return heading(level < 3 ? level + 1 : level)(view);
};

const quote: Command = (view) => {
  const lines = selectedLines(view.state).map(({ from, text }) => ({
    from,
    mark: /^> ?/.exec(text)?.[0],
  }));
  const isSet = lines.every(({ mark }) => mark);
  const changes = view.state.changes(
    lines.map(({ from, mark = "" }) =>
      isSet ? { from, to: from + mark.length } : { from, insert: "> " },
    ),
  );
  return change(view, changes, view.state.selection.map(changes, 1));
};

const link: Command = (view) => {
  const address = enclosing(view.state, "Link")?.getChild("URL");
  if (address) return change(view, [], EditorSelection.single(address.from, address.to));
  const { from, to } = view.state.selection.main;
  const words = view.state.sliceDoc(from, to);
  if (!words || /^https?:\S+$/.test(words))
    return change(
      view,
      [
        { from, insert: "[](" },
        { from: to, insert: ")" },
      ],
      EditorSelection.single(from + 1),
    );
  return change(
    view,
    [
      { from, insert: "[" },
      { from: to, insert: "]()" },
    ],
    EditorSelection.single(to + 3),
  );
};

/** Puts a block on lines of its own, with the cursor `offset` into it. */
function insertBlock(
  view: EditorView,
  from: number,
  to: number,
  block: string,
  offset: number,
): true {
  const { doc } = view.state;
  const lead = from > doc.lineAt(from).from ? "\n\n" : "";
  const insert = `${lead}${block}\n${to < doc.lineAt(to).to ? "\n" : ""}`;
  return change(view, { from, to, insert }, EditorSelection.single(from + lead.length + offset));
}

const codeBlock: Command = (view) => {
  const { from, to } = view.state.selection.main;
  const block = fenced(view.state.sliceDoc(from, to));
  return insertBlock(view, from, to, block, block.lastIndexOf("\n"));
};

const table: Command = (view) => {
  const { to } = view.state.selection.main;
  return insertBlock(view, to, to, "| Name | Value |\n| ---- | ----- |\n|      |       |", 2);
};

export interface Format {
  label: string;
  /** As the app writes shortcuts. */
  shortcut?: string;
  run: Command;
}

export const FORMATS = {
  heading: { label: "Heading", run: nextHeading },
  bold: { label: "Bold", shortcut: "Mod+B", run: span("StrongEmphasis", "**") },
  italic: { label: "Italic", shortcut: "Mod+I", run: span("Emphasis", "*") },
  link: { label: "Link", run: link },
  bullets: {
    label: "Bulleted list",
    shortcut: "Mod+Shift+8",
    run: lineMark(/^[-*+] $/, () => "- "),
  },
  tasks: { label: "Task list", shortcut: "Mod+Shift+9", run: lineMark(/\] $/, () => "- [ ] ") },
  numbers: {
    label: "Numbered list",
    shortcut: "Mod+Shift+7",
    run: lineMark(/^\d+. $/, (index) => `${index + 1}. `),
  },
  quote: { label: "Quote", run: quote },
  struck: { label: "Strikethrough", shortcut: "Mod+Shift+X", run: span("Strikethrough", "~~") },
  code: { label: "Code", shortcut: "Mod+E", run: span("InlineCode", "`") },
  codeBlock: { label: "Code block", run: codeBlock },
  table: { label: "Table", run: table },
} satisfies Record<string, Format>;

/** Outside a list or code, Tab moves the focus on. */
const indenting =
  (command: Command): Command =>
  (view) =>
    !!enclosing(view.state, "ListItem", "FencedCode") && command(view);

export const formattingKeys: readonly KeyBinding[] = [
  ...Object.values<Format>(FORMATS).flatMap(({ shortcut, run }) =>
    shortcut
      ? { key: shortcut.replaceAll("+", "-").replace(/.$/, (key) => key.toLowerCase()), run }
      : [],
  ),
  ...[1, 2, 3].map((level) => ({ key: `Mod-Alt-${level}`, run: heading(level) })),
  // With nothing selected, the key is the command palette's.
  { key: "Mod-k", run: (view) => !view.state.selection.main.empty && link(view) },
  { key: "Mod-Enter", run: (view) => tickTask(view, view.state.selection.main.head) },
  { key: "Tab", run: indenting(indentMore), shift: indenting(indentLess) },
];
