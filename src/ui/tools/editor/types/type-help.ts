import type { CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { typescriptLanguage } from "@codemirror/lang-javascript";
import { type Extension, Prec, StateEffect, StateField } from "@codemirror/state";
import { EditorView, hoverTooltip, keymap, showTooltip, type Tooltip } from "@codemirror/view";
import type { Explanation, Signature, TypeClient } from "../../../../tools/types";
import { completeApi } from "../completions";
import styles from "./type-help.module.css";

/** CodeMirror's icons for TypeScript's kinds. */
const ICONS: Record<string, string | undefined> = {
  var: "variable",
  let: "variable",
  const: "constant",
  getter: "property",
  module: "namespace",
  string: "text",
};

function element(tag: string, ...children: (string | Node)[]): HTMLElement {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

function card(doc: string, ...code: (string | Node)[]): HTMLElement {
  const shown = element("div", element("code", ...code), ...(doc ? [element("p", doc)] : []));
  shown.className = styles.card ?? "";
  return shown;
}

function explained({ code, doc }: Explanation): HTMLElement {
  return card(doc, code);
}

async function complete(
  types: TypeClient,
  context: CompletionContext,
): Promise<CompletionResult | null> {
  const { state, pos, explicit } = context;
  const word = context.matchBefore(/[\w$]*/)?.from ?? pos;
  const mark = state.sliceDoc(word - 1, word);
  const own = completeApi(context)?.options.map(({ label }) => label) ?? [];
  const isAsked = explicit || (mark === "." && own.length === 0);
  // Typing a word does not start the service, and a space or a bracket asks for nothing.
  if (!isAsked && (types.state.get() !== "ready" || (word === pos && !/["']/.test(mark))))
    return null;
  const source = state.doc.toString();
  const found = await types.ask("suggest", source, pos);
  if (!found) return null;
  const options = found.entries
    .filter(({ name }) => !own.includes(name))
    .map(({ name, kind }) => ({
      label: name,
      type: ICONS[kind] ?? kind,
      async info() {
        const explanation = await types.ask("explainSuggestion", source, pos, name);
        return explanation ? explained(explanation) : null;
      },
    }));
  return { from: found.from ?? word, options, validFor: /^[\w$]*$/ };
}

function hover(types: TypeClient): Extension {
  return hoverTooltip(async ({ state }, pos) => {
    const found = await types.ask("explain", state.doc.toString(), pos);
    if (!found) return null;
    const dom = explained(found);
    dom.role = "tooltip";
    return { pos: found.from, end: found.to, above: true, create: () => ({ dom }) };
  });
}

const setSignature = StateEffect.define<Tooltip | null>();
const signatureShown = StateField.define<Tooltip | null>({
  create: () => null,
  update(shown, { effects, changes }) {
    const set = effects.findLast((effect) => effect.is(setSignature));
    if (set) return set.value;
    return shown && { ...shown, pos: changes.mapPos(shown.pos) };
  },
  provide: (field) => showTooltip.from(field),
});

function signatureTooltip(pos: number, { before, active, after, doc }: Signature): Tooltip {
  const dom = card(doc, before, element("strong", active), after);
  dom.role = "tooltip";
  dom.classList.add(styles.signature ?? "");
  return { pos, above: true, create: () => ({ dom }) };
}

/** Shows a call's signature from its opening bracket or a comma, until the cursor leaves it. */
function signatures(types: TypeClient): Extension {
  function hide(view: EditorView): boolean {
    if (view.state.field(signatureShown, false)) view.dispatch({ effects: setSignature.of(null) });
    // Escape must also close the completions, and let Tab leave the editor.
    return false;
  }
  let isAsking = false;
  async function show(view: EditorView): Promise<void> {
    if (isAsking) return;
    const { doc, selection } = view.state;
    const { head } = selection.main;
    isAsking = true;
    const found = await types.ask("signature", doc.toString(), head);
    isAsking = false;
    if (view.state.doc !== doc || view.state.selection.main.head !== head) return show(view);
    const tooltip = found && view.hasFocus ? signatureTooltip(head, found) : null;
    view.dispatch({ effects: setSignature.of(tooltip) });
  }
  return [
    signatureShown,
    Prec.highest(keymap.of([{ key: "Escape", run: hide }])),
    EditorView.focusChangeEffect.of((_, focused) => (focused ? null : setSignature.of(null))),
    EditorView.updateListener.of(({ view, state, docChanged, selectionSet }) => {
      const { head } = state.selection.main;
      const opens = docChanged && /[(,]/.test(state.sliceDoc(head - 1, head));
      const follows = (docChanged || selectionSet) && state.field(signatureShown, false);
      if ((opens || follows) && types.state.get() === "ready") void show(view);
    }),
  ];
}

/** Completion, hover and signatures from TypeScript. */
export function typeHelp(types: TypeClient): Extension {
  return [
    typescriptLanguage.data.of({
      autocomplete: (context: CompletionContext) => complete(types, context),
    }),
    hover(types),
    signatures(types),
  ];
}
