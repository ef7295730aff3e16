import type { TextItem } from "pdfjs-dist/types/src/display/api";
import { smallText } from "../../lib";

/** Text on one line, with no wide gap in it. */
export interface Cell {
  text: string;
  left: number;
  right: number;
}

export interface Line {
  cells: Cell[];
  baseline: number;
  size: number;
  /** A field of a form is in it. */
  hasField?: boolean;
}

/** These are all shares of the size of the line's font. */
const WIDE_GAP = 0.9;
const RAISED = 0.2;
const LOWERED = 0.08;
const SMALLER = 0.9;
const MARKER = /^(?:[^\p{L}\p{N}]|\(?\w{1,3}[.)])$/u;

/** Where an item is, measured along and across its own direction, so that turned text reads like any other. */
function placeOf({ transform, width }: TextItem): Cell & { baseline: number; size: number } {
  const [a = 1, b = 0, c = 0, d = 1, x = 0, y = 0] = transform as number[];
  const scale = Math.hypot(a, b) || 1;
  const left = (x * a + y * b) / scale;
  return {
    text: "",
    left,
    right: left + width,
    baseline: (y * a - x * b) / scale,
    size: Math.hypot(c, d),
  };
}

function lineOf(items: readonly TextItem[]): Line[] {
  const pieces = items.map((item) => ({ ...placeOf(item), text: item.str }));
  const written = pieces.filter(({ text }) => text.trim());
  const [first] = written;
  if (!first) return [];
  const { baseline, size } = written.reduce((a, b) =>
    b.text.length * b.size > a.text.length * a.size ? b : a,
  );
  if (items.some(({ dir }) => dir === "ttb"))
    return [{ cells: [{ ...first, text: items.map(({ str }) => str).join("") }], baseline, size }];

  const cells: Cell[] = [];
  let space = "";
  for (const piece of pieces) {
    const at = written.indexOf(piece);
    if (at < 0) {
      space ||= piece.text;
      continue;
    }
    // A mark belongs to the larger text that it touches, before it or else after it.
    const base = [written[at - 1], written[at + 1]].find(
      (other) =>
        other &&
        piece.size < other.size * SMALLER &&
        Math.max(piece.left - other.right, other.left - piece.right) < other.size * WIDE_GAP,
    );
    const shift = base ? (piece.baseline - base.baseline) / base.size : 0;
    const name = shift > RAISED ? "sup" : shift < -LOWERED ? "sub" : undefined;
    const text =
      name && Math.abs(shift) < 1
        ? piece.text.replace(/\S(?:.*\S)?/, (words) => smallText(words, name))
        : piece.text;
    const last = cells.at(-1);
    if (last && Math.max(piece.left - last.right, last.left - piece.right) < size * WIDE_GAP) {
      last.text += space + text;
      last.left = Math.min(last.left, piece.left);
      last.right = Math.max(last.right, piece.right);
    } else cells.push({ text, left: piece.left, right: piece.right });
    space = "";
  }
  const [marker, item, third] = cells;
  // A list hangs its markers as far out as a table its first column.
  if (!marker || !item || third || !MARKER.test(marker.text)) return [{ cells, baseline, size }];
  const text = `${marker.text.replace(/\p{Co}/u, "•")} ${item.text}`;
  return [{ cells: [{ ...item, text, left: marker.left }], baseline, size }];
}

/** A page's lines, in the order in which they were written. */
export function linesOf(items: readonly TextItem[]): Line[] {
  const lines: Line[] = [];
  let from = 0;
  items.forEach(({ hasEOL }, at) => {
    if (!hasEOL && at < items.length - 1) return;
    lines.push(...lineOf(items.slice(from, at + 1)));
    from = at + 1;
  });
  return lines;
}
