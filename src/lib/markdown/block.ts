import { EMPTY, itemsOf, lastOf, type Sequence } from "./sequence";

/** The tree of blocks is also the parser's whole state: a block that is `open` can take more lines. */
export type Block =
  | Paragraph
  | Typed
  | Heading
  | Rule
  | Code
  | Formula
  | Table
  | Quote
  | List
  | Details
  | Footnote
  | Definition
  | Plain;

export type Blocks = Sequence<Block>;

export interface Paragraph {
  kind: "paragraph";
  text: string;
  open: boolean;
  /** It carries on the paragraph before it, which had grown too long or runs the other way. */
  joined?: boolean;
}

/** Prose that a person typed, in which no sign is syntax. */
interface Typed {
  kind: "typed";
  text: string;
}

interface Heading {
  kind: "heading";
  level: number;
  text: string;
}

interface Rule {
  kind: "rule";
}

export interface Code {
  kind: "code";
  /** The words after the opening fence. */
  info: string;
  /** Each ends in a line break, except for the leading pieces of a very long line. */
  lines: Sequence<string>;
  open: boolean;
  /** The opening fence. Empty for indented code. */
  fence: string;
  fenceIndent: number;
  /** The columns that each line loses. */
  indent: number;
  /** Whether the first line with text began right under the fence. Undefined until there is one. */
  aligned?: boolean;
  /** How many fences are open inside a block of Markdown source. */
  inner: number;
  /** Blank lines of indented code, which count only if more code follows. */
  gap: readonly string[];
  /** Where the block is in the source, and what each further line of it must start with. */
  source: { from: number; to: number; prefix: string };
}

/** Display maths. Until its closing delimiter arrives it is not known to be maths at all. */
export interface Formula {
  kind: "formula";
  source: string;
  closer: string;
  open: boolean;
  /** Set once it is closed. */
  tex?: string;
}

export type Alignment = "start" | "center" | "end";

export interface Table {
  kind: "table";
  head: readonly string[];
  align: readonly Alignment[];
  rows: Sequence<readonly string[]>;
  open: boolean;
}

export interface Quote {
  kind: "quote";
  blocks: Blocks;
  open: boolean;
  /** The title of an alert, such as "Warning". */
  alert?: string;
}

export interface List {
  kind: "list";
  /** The first number of an ordered list. */
  start?: number;
  /** Every item is numbered 1, or every item 0, which means "count them". */
  counts: boolean;
  items: Sequence<Item>;
}

export interface Item {
  blocks: Blocks;
  /** As it was written. */
  number?: number;
  checked?: boolean;
  markerIndent: number;
  contentIndent: number;
}

/** A `<details>` element. */
export interface Details {
  kind: "details";
  summary: string;
  blocks: Blocks;
  /** What the next line can be part of. */
  at: "start" | "summary" | "body" | "end";
}

export interface Footnote {
  kind: "footnote";
  label: string;
  blocks: Blocks;
}

/** The definition of a reference link. */
interface Definition {
  kind: "definition";
  label: string;
  text: string;
  link: Links[string];
}

/** Text past a limit, shown as it was written. */
export interface Plain {
  kind: "plain";
  lines: Sequence<string>;
}

/** Addresses of reference links, by their label in lower case. */
export type Links = Readonly<Record<string, { href: string; title?: string }>>;

/** The block that the last line went to. */
export function innermost(blocks: Blocks): Block | undefined {
  const last = lastOf(blocks);
  switch (last?.kind) {
    case "quote":
      return last.open ? innermost(last.blocks) : undefined;
    case "details":
      return last.at === "end" ? undefined : innermost(last.blocks);
    case "footnote":
      return innermost(last.blocks);
    case "list":
      return innermost(lastOf(last.items)?.blocks ?? EMPTY);
    default:
      return last;
  }
}

export function isInFence(blocks: Blocks): boolean {
  const leaf = innermost(blocks);
  return leaf?.kind === "code" && leaf.open && leaf.fence !== "";
}

export function codeOf({ lines }: Code): string {
  return itemsOf(lines).join("").replace(/\n$/, "");
}

/** The language in lower case, from such forms as `Python`, `{r}`, `js:app.js` and `c title="a"`. */
export function languageOf({ info }: Code): string {
  return /^[{.]*([\w+#.-]{0,40})/.exec(info)?.[1]?.toLowerCase() ?? "";
}

/** The first file name among the words after the fence. */
export function fileNameOf({ info }: Code): string | undefined {
  return /(?:^|[\s:="'/])([\w-][\w.-]*\.[a-z]\w*)(?=$|[\s"'])/i.exec(info.slice(0, 200))?.[1];
}

/** How deep blocks and spans may nest. What lies deeper stays plain text. */
export const MOST_DEPTH = 100;
