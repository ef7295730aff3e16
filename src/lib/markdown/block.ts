import { itemsOf, type Sequence } from "./sequence";

/** The tree of blocks is also the parser's whole state: a block that is `open` can take more lines. */
export type Block =
  Paragraph | Heading | Rule | Code | Formula | Table | Quote | List | Note | Plain;

export type Blocks = Sequence<Block>;

export interface Paragraph {
  kind: "paragraph";
  text: string;
  open: boolean;
  /** It carries on the paragraph before it, which had grown too long to parse as one. */
  joined?: boolean;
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
  indent: number;
  /** How many fences are open inside a block of Markdown source. */
  inner: number;
  /** Blank lines of indented code, which count only if more code follows. */
  gap: string;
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
  items: Sequence<Item>;
}

export interface Item {
  blocks: Blocks;
  checked?: boolean;
  markerIndent: number;
  contentIndent: number;
}

/** A footnote, or the definition of a reference link. */
interface Note {
  kind: "note";
  label: string;
  text: string;
}

/** Text past a limit, shown as it was written. */
export interface Plain {
  kind: "plain";
  lines: Sequence<string>;
}

/** Addresses of reference links, by their label in lower case. */
export type Links = Readonly<Record<string, { href: string }>>;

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
