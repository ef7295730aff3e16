import {
  type ChangeSpec,
  EditorSelection,
  EditorState,
  type Extension,
  type Range,
  type Text,
  type Transaction,
} from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import { ySyncAnnotation } from "y-codemirror.next";

// CodeMirror would turn every CRLF into LF. Here the carriage return stays in the text, as a hidden
// last character of its line, so that a line which was not edited keeps its bytes.

const hidden = Decoration.replace({});

function returnsInView({ state: { doc }, viewport }: EditorView, length: number): DecorationSet {
  const found: Range<Decoration>[] = [];
  for (let at = viewport.from; at <= viewport.to;) {
    const { text, to } = doc.lineAt(at);
    if (text.endsWith("\r"))
      found.push(hidden.range(to - 1, Math.min(doc.length, to - 1 + length)));
    at = to + 1;
  }
  return Decoration.set(found);
}

/** The carriage returns that the change's new line ends lack, if the first line has one. */
function missingReturns({ startState: { doc }, changes, newDoc }: Transaction): ChangeSpec[] {
  const missing: ChangeSpec[] = [];
  if (!doc.line(1).text.endsWith("\r")) return missing;
  changes.iterChangedRanges((fromBefore, toBefore, from, to) => {
    const tookReturn = toBefore > fromBefore && doc.sliceString(toBefore - 1, toBefore) === "\r";
    const end = tookReturn ? to + 1 : to;
    for (const { index } of newDoc.sliceString(from, end).matchAll(/\n/g))
      if (newDoc.sliceString(from + index - 1, from + index) !== "\r")
        missing.push({ from: from + index, insert: "\r" });
  });
  return missing;
}

const beforeReturn = (doc: Text, at: number): number =>
  at > 0 && doc.sliceString(at - 1, at + 1) === "\r\n" ? at - 1 : at;

export const keptLineEnds: Extension = [
  EditorState.lineSeparator.of("\n"),
  EditorView.clipboardInputFilter.of((text) => text.replaceAll("\r\n", "\n")),
  EditorView.decorations.of((view) => returnsInView(view, 1)),
  EditorView.atomicRanges.of((view) => returnsInView(view, 2)),
  EditorState.transactionFilter.of((transaction) => {
    if (transaction.annotation(ySyncAnnotation)) return transaction;
    const changes = missingReturns(transaction);
    if (changes.length > 0) return [transaction, { changes, sequential: true }];
    const {
      newDoc,
      newSelection: { main },
    } = transaction;
    const [anchor, head] = [beforeReturn(newDoc, main.anchor), beforeReturn(newDoc, main.head)];
    if (anchor === main.anchor && head === main.head) return transaction;
    return [transaction, { selection: EditorSelection.single(anchor, head), sequential: true }];
  }),
];
