import { defaultKeymap, indentWithTab } from "@codemirror/commands";
import { markdown, markdownLanguage } from "@codemirror/lang-markdown";
import {
  bracketMatching,
  indentOnInput,
  indentUnit,
  Language,
  LanguageDescription,
  LanguageSupport,
  StreamLanguage,
  type StreamParser,
  syntaxHighlighting,
} from "@codemirror/language";
import { search, searchKeymap } from "@codemirror/search";
import { EditorState, type Extension, StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  keymap,
  lineNumbers,
  placeholder,
  WidgetType,
} from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { yCollab, ySyncAnnotation, yUndoManagerKeymap } from "y-codemirror.next";
import { LIMITS } from "../../../domain";
import {
  type DocumentSession,
  type Proposal,
  withinDocumentLimit,
} from "../../../library/documents";
import { longInserts } from "../../kit/controls/code-editor";
import "../../kit/controls/syntax.css";
import { showToast } from "../../kit/layout/toast";
import { LANGUAGES } from "../../markdown/highlight/languages";
import styles from "./editor.module.css";
import { formattingKeys } from "./formatting";
import { keptLineEnds } from "./line-ends";
import { liveMarkdown } from "./live-markdown";
import { pasting } from "./pasting";
import { SectionParser } from "./section-parser";

const MOST_BYTES_PER_CHAR = 3;

/** The modes that colour code in answers. */
const CODE_LANGUAGES = new Map(
  [...LANGUAGES].map(([name, { load }]) => [
    name,
    LanguageDescription.of({
      name,
      load: async () =>
        new LanguageSupport(
          StreamLanguage.define((await load()) as unknown as StreamParser<unknown>),
        ),
    }),
  ]),
);

export function forMarkdown(session: DocumentSession, takesDrops: boolean): Extension {
  const { language, support } = markdown({
    base: markdownLanguage,
    codeLanguages: (name) => CODE_LANGUAGES.get(name.toLowerCase()) ?? null,
    completeHTMLTags: false,
  });
  return [
    new Language(language.data, new SectionParser(language.parser), [], language.name),
    support,
    // An item is within the one above only if it starts after that one's number.
    indentUnit.of("   "),
    liveMarkdown,
    pasting(session, takesDrops),
    keymap.of(formattingKeys),
    placeholder("Write here. Markdown is styled as you type."),
    EditorView.perLineTextDirection.of(true),
    EditorView.contentAttributes.of({
      spellcheck: "true",
      autocorrect: "on",
      autocapitalize: "sentences",
    }),
    EditorView.editorAttributes.of({ class: styles.prose ?? "" }),
  ];
}

export const forCode: Extension = [
  lineNumbers(),
  bracketMatching(),
  indentOnInput(),
  keymap.of([indentWithTab]),
];

/** Nothing for a language that has no mode, or whose mode cannot be loaded. */
export async function coloursFor(language: string): Promise<Extension> {
  return (
    (await CODE_LANGUAGES.get(language)
      ?.load()
      .catch(() => undefined)) ?? []
  );
}

/** Refuses what would take the text past its limit, and lets the history see the text before it changes. */
function guard({ history }: DocumentSession): Extension {
  return EditorState.transactionFilter.of((transaction) => {
    if (!transaction.docChanged || transaction.annotation(ySyncAnnotation)) return transaction;
    const { changes, newDoc } = transaction;
    let [removedChars, addedChars] = [0, 0];
    changes.iterChangedRanges((fromBefore, toBefore, from, to) => {
      removedChars += toBefore - fromBefore;
      addedChars += to - from;
    });
    // Counting bytes takes a pass over the text, which one key is not worth.
    const mayPass =
      newDoc.length * (addedChars > 8 ? MOST_BYTES_PER_CHAR : 1) > LIMITS.documentBytes;
    const fits =
      mayPass && addedChars > removedChars ? withinDocumentLimit(newDoc.toString()) : undefined;
    if (fits?.ok === false) {
      showToast({ text: `${fits.error} with this, so it was not added.`, error: true });
      return [];
    }
    history.beforeEdit({ removedChars, addedChars });
    return transaction;
  });
}

class InsertionPoint extends WidgetType {
  toDOM(): HTMLElement {
    return Object.assign(document.createElement("span"), { className: styles.insertion });
  }
}
const insertion = Decoration.widget({ widget: new InsertionPoint() });
const removal = Decoration.mark({ class: styles.removal });

export const showProposals = StateEffect.define<readonly Proposal[]>();

/** Marks where the proposals would change the text. What they would put there is in their list. */
const proposalMarks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { effects, changes, newDoc }) {
    const proposals = effects.find((effect) => effect.is(showProposals))?.value;
    if (!proposals) return marks.map(changes);
    const edits = proposals
      .flatMap((proposal) => proposal.edits)
      .filter(({ to }) => to <= newDoc.length);
    return Decoration.set(
      edits.map(({ from, to }) => (from < to ? removal.range(from, to) : insertion.range(from))),
      true,
    );
  },
  provide: (field) => EditorView.decorations.from(field),
});

/** What every document has, whatever its language. */
export function forSession(session: DocumentSession): Extension {
  return [
    yCollab(session.text, null, { undoManager: session.undo }),
    guard(session),
    keptLineEnds,
    proposalMarks,
    longInserts,
    search({ top: true }),
    syntaxHighlighting(classHighlighter),
    EditorView.lineWrapping,
    keymap.of([...yUndoManagerKeymap, ...defaultKeymap, ...searchKeymap]),
    EditorView.contentAttributes.of({ "aria-label": "Document text", tabindex: "0" }),
  ];
}
