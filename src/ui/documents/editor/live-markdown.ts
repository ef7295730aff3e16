import { syntaxTree } from "@codemirror/language";
import type { EditorState, Extension, Range } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  ViewPlugin,
  type ViewUpdate,
  type WidgetType,
} from "@codemirror/view";
import type { SyntaxNode } from "@lezer/common";
import { frontMatterOf } from "../../../library";
import styles from "./editor.module.css";
import { Marker, Picture } from "./widgets";

// The text stays Markdown. It is only drawn as a document, and a piece shows its marks again while
// the cursor is in it.

const SPANS: Record<string, string | undefined> = {
  Emphasis: styles.emphasis,
  StrongEmphasis: styles.strong,
  Strikethrough: styles.struck,
  InlineCode: styles.inlineCode,
};
const BLOCKS: Record<string, string | undefined> = {
  FencedCode: styles.code,
  CodeBlock: styles.code,
  HTMLBlock: styles.source,
  Table: styles.source,
};
const MARKS = ["EmphasisMark", "StrikethroughMark", "CodeMark"];
const OPENABLE = /^(https?:|mailto:)/i;

interface Drawn {
  all: DecorationSet;
  /** Pictures whose data is in the text, which the cursor steps over. */
  atoms: DecorationSet;
}

function draw(view: EditorView): Drawn {
  const { state, viewport } = view;
  const { doc } = state;
  const all: Range<Decoration>[] = [];
  const atoms: Range<Decoration>[] = [];
  const ranges = view.hasFocus ? state.selection.ranges : [];
  const isTouched = ({ from, to }: { from: number; to: number }): boolean =>
    ranges.some((range) => range.from <= to && range.to >= from);

  function mark(
    from: number,
    to: number,
    className?: string,
    attributes?: Record<string, string>,
  ): void {
    if (from < to) all.push(Decoration.mark({ class: className, attributes }).range(from, to));
  }
  function replace(from: number, to: number, widget?: WidgetType): void {
    if (from < to && to <= doc.lineAt(from).to)
      all.push(Decoration.replace({ widget }).range(from, to));
  }
  /** Hides a mark, or only dims it while the cursor is in what it belongs to. */
  function veil(from: number, to: number, owner: { from: number; to: number }): void {
    if (isTouched(owner)) mark(from, to, styles.mark);
    else replace(from, to);
  }
  function lines(
    from: number,
    to: number,
    className?: string,
    attributes?: Record<string, string>,
  ): void {
    const line = Decoration.line({ class: className, attributes });
    for (
      let at = Math.max(from, viewport.from);
      at <= Math.min(to, viewport.to);
      at = doc.lineAt(at).to + 1
    )
      all.push(line.range(doc.lineAt(at).from));
  }
  const withSpace = (at: number): number => (doc.sliceString(at, at + 1) === " " ? at + 1 : at);

  function listItem(node: SyntaxNode): void {
    const sign = node.getChild("ListMark");
    if (!sign) return;
    const box = node.getChild("Task")?.getChild("TaskMarker");
    const line = doc.lineAt(sign.from);
    const from = line.from + doc.sliceString(line.from, sign.from).trimEnd().length;
    const end = (box ?? sign).to;
    const to = withSpace(end);
    // A dash that nothing follows yet may become a rule or a word.
    if (to === end) return;
    let depth = 0;
    for (let above: SyntaxNode | null = node; above; above = above.parent)
      if (above.name === "ListItem") depth++;
    lines(sign.from, sign.from, styles.item, { style: `--depth: ${depth}` });
    const label = node.parent?.name === "OrderedList" ? doc.sliceString(sign.from, sign.to) : "•";
    const checked = box ? /x/i.test(doc.sliceString(box.from, box.to)) : undefined;
    if (ranges.some(({ head }) => head > from && head < to)) mark(from, to, styles.rawMarker);
    else replace(from, to, new Marker(label, checked));
    if (checked) mark(to, line.to, styles.done);
  }

  function link(node: SyntaxNode): void {
    const [open, close] = node.getChildren("LinkMark");
    if (!open || !close || !(node.getChild("URL") ?? node.getChild("LinkLabel"))) return;
    const title = addressIn(state, node);
    if (open.to === close.from) return mark(node.from, node.to, styles.mark);
    mark(open.to, close.from, styles.link, title ? { title } : undefined);
    veil(open.from, open.to, node);
    veil(close.from, node.to, node);
  }

  function image(node: SyntaxNode): void {
    const [open, close] = node.getChildren("LinkMark");
    const src = addressIn(state, node);
    const isInside = src.startsWith("data:image/");
    if (!open || !close || !(isInside || (/^https?:/i.test(src) && !isTouched(node))))
      return mark(node.from, node.to, styles.mark);
    replace(node.from, node.to, new Picture(src, doc.sliceString(open.to, close.from)));
    if (isInside) atoms.push(Decoration.replace({}).range(node.from, node.to));
  }

  /** Whether to go on into its children. */
  function visit(node: SyntaxNode): boolean {
    const { name, from, to, parent } = node;
    const level = /Heading(\d)$/.exec(name)?.[1];
    if (level) lines(from, from, styles.heading, { "data-level": level });
    else if (name in SPANS) mark(from, to, SPANS[name]);
    else if (name in BLOCKS) lines(from, to, BLOCKS[name]);
    else if (name === "Blockquote") lines(from, to, styles.quote);
    else if (name === "ListItem") listItem(node);
    else if (name === "Link") link(node);
    else if (name === "Image") image(node);
    else if (name === "Escape") veil(from, from + 1, node);
    else if (name === "QuoteMark") veil(from, withSpace(to), doc.lineAt(from));
    else if (name === "URL" && parent?.name !== "Link") mark(from, to, styles.link);
    else if (name === "HorizontalRule") {
      if (!isTouched(node)) lines(from, from, styles.rule);
      veil(from, to, node);
    } else if (name === "HeaderMark" && parent?.name.startsWith("ATX"))
      veil(from, withSpace(to), parent);
    else if (MARKS.includes(name) && parent && parent.name in SPANS) veil(from, to, parent);
    else if (/^(HeaderMark|CodeMark|CodeInfo|TableDelimiter)$/.test(name))
      mark(from, to, styles.mark);
    return name !== "Image";
  }

  const bodyStart = frontMatterOf(doc.sliceString(0, 4000)).length;
  if (bodyStart > 0) lines(0, bodyStart - 1, styles.code);
  syntaxTree(state).iterate({
    ...viewport,
    enter: ({ node }) => node.type.isTop || (node.from >= bodyStart && visit(node)),
  });
  return { all: Decoration.set(all, true), atoms: Decoration.set(atoms, true) };
}

function addressIn(state: EditorState, node: SyntaxNode): string {
  const url = node.name === "URL" ? node : node.getChildren("URL").at(-1);
  return url ? state.sliceDoc(url.from, url.to).replace(/^<|>$/g, "") : "";
}

/** Ctrl or ⌘ with a click follows a link. A plain click is for editing it. */
function follow(event: MouseEvent, view: EditorView): boolean {
  const at = (event.ctrlKey || event.metaKey) && view.posAtCoords(event);
  if (typeof at !== "number") return false;
  for (
    let node: SyntaxNode | null = syntaxTree(view.state).resolveInner(at, 1);
    node;
    node = node.parent
  ) {
    const address = ["Link", "URL"].includes(node.name) ? addressIn(view.state, node) : "";
    if (!OPENABLE.test(address)) continue;
    open(address, "_blank", "noopener,noreferrer");
    return true;
  }
  return false;
}

export const liveMarkdown: Extension = ViewPlugin.define(
  (view) => ({
    ...draw(view),
    update(update: ViewUpdate) {
      const { docChanged, viewportChanged, selectionSet, focusChanged, state, startState } = update;
      const isParsed = syntaxTree(state) !== syntaxTree(startState);
      if (docChanged || viewportChanged || selectionSet || focusChanged || isParsed)
        Object.assign(this, draw(view));
    },
  }),
  {
    decorations: ({ all }) => all,
    eventHandlers: { mousedown: follow },
    provide: (plugin) =>
      EditorView.atomicRanges.of((view) => view.plugin(plugin)?.atoms ?? Decoration.none),
  },
);
