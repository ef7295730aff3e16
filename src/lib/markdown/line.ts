/** A line of the source, as one level of nesting sees it. */
export interface Line {
  /** What is left once the markers of the enclosing quotes and list items are taken off. */
  text: string;
  /** The whole line, without its line break. */
  raw: string;
  /** The indentation that list items took off `text`, with spaces for a marker. */
  margin: string;
  /** The offset of `raw` in the source. */
  from: number;
  depth: number;
  /** The line was too long to take at once, and goes on in the next. */
  cut: boolean;
  /** It is the rest of a line that was cut, so it can hold no marker. */
  continued: boolean;
}

const TAB_COLUMNS = 4;

function columnAfter(column: number, space: string): number {
  return space === "\t" ? column + TAB_COLUMNS - (column % TAB_COLUMNS) : column + 1;
}

/** The width of the leading white space, in columns. */
export function indentOf(text: string): number {
  let column = 0;
  for (const char of text) {
    if (char !== " " && char !== "\t") break;
    column = columnAfter(column, char);
  }
  return column;
}

/** Takes off up to `columns` of leading white space. A tab that reaches past them goes too. */
export function dedent(text: string, columns: number): string {
  let index = 0;
  for (let column = 0; column < columns && /[ \t]/.test(text.charAt(index)); index++)
    column = columnAfter(column, text.charAt(index));
  return text.slice(index);
}

export function isBlank({ text }: Line): boolean {
  return text.trim() === "";
}

/** The line as the content of a quote or list item sees it. */
export function within(line: Line, text: string, margin = ""): Line {
  return { ...line, text, margin, depth: line.depth + 1 };
}

/** The line as the content of a list item or footnote sees it: `text` is its end. */
export function indented(line: Line, text: string): Line {
  const lead = line.text.slice(0, line.text.length - text.length);
  return within(line, text, line.margin + lead.replace(/\S/g, " "));
}

/** How far `text` is indented, counted from where a tab's stops really are. */
export function ownIndent({ margin, text }: Line): number {
  return indentOf(margin + text) - indentOf(margin);
}
