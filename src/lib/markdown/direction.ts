import type { Block } from "./block";
import type { Sequence } from "./sequence";

const SAMPLE_CHARS = 600;
const SAMPLE_ITEMS = 4;
/** Right-to-left prose about technology is full of Latin names, while the reverse is rare. */
const RIGHT_TO_LEFT_SHARE = 0.3;
const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/g;

function proseOf(text: string): string {
  return text.slice(0, SAMPLE_CHARS).replace(/```[^]*?(?:```|$)|`[^`]*`|https?:\S+/g, "");
}

/** The direction of the prose that a text starts with, whatever its first word is. Undefined if it has none. */
export function directionOf(text: string): "ltr" | "rtl" | undefined {
  const prose = proseOf(text);
  const rightToLeft = prose.match(RIGHT_TO_LEFT)?.length;
  if (!rightToLeft) return /\p{L}/u.test(prose) ? "ltr" : undefined;
  return rightToLeft >= prose.replace(/\P{L}/gu, "").length * RIGHT_TO_LEFT_SHARE ? "rtl" : "ltr";
}

/** Nearly all of a text's letters, so that a glossary's line such as "Hello: مرحبا" has neither direction. */
const CLEAR_SHARE = 0.7;

/** The direction of a text that is plainly in one script. Any other takes that of its surroundings. */
function clearDirectionOf(text: string): "ltr" | "rtl" | undefined {
  const prose = proseOf(text);
  const rightToLeft = prose.match(RIGHT_TO_LEFT)?.length;
  if (!rightToLeft) return /\p{L}/u.test(prose) ? "ltr" : undefined;
  return rightToLeft >= prose.replace(/\P{L}/gu, "").length * CLEAR_SHARE ? "rtl" : undefined;
}

/** Whether a line runs the other way from the paragraph that it would carry on. */
export function turnsAround(paragraph: string, line: string): boolean {
  const before = paragraph.slice(paragraph.lastIndexOf("\n") + 1);
  if ((before + line).search(RIGHT_TO_LEFT) < 0) return false;
  const [was, is] = [clearDirectionOf(before), clearDirectionOf(line)];
  return was !== undefined && is !== undefined && was !== is;
}

/** The direction that a block has of its own. Code and maths have none. */
export function directionOfBlock(block: Block): "ltr" | "rtl" | undefined {
  return clearDirectionOf(openingOf(block));
}

/** The first words of a block, found without walking all of a long one. */
function openingOf(block: Block | undefined): string {
  const first = <T>({ full, open }: Sequence<T>): readonly T[] => (full[0] ?? open).items;
  switch (block?.kind) {
    case "paragraph":
    case "heading":
    case "typed":
      return block.text.slice(0, SAMPLE_CHARS);
    case "quote":
    case "footnote":
      return openingOf(first(block.blocks)[0]);
    case "details":
      return block.summary;
    case "list":
      return first(block.items)
        .slice(0, SAMPLE_ITEMS)
        .map((item) => openingOf(first(item.blocks)[0]))
        .join(" ");
    case "table":
      return block.head.join(" ");
    default:
      return "";
  }
}
