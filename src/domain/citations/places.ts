import { findLiterals } from "../../lib/markdown";

export interface Stretch {
  start: number;
  end: number;
}

/** Where in a Markdown text a mark may stand. */
export interface Places {
  /** Whether the position is outside code, maths and addresses. */
  isProse(at: number): boolean;
  /** Where the mark for a claim that ends here breaks no syntax. Undefined if no prose precedes it. */
  after(end: number): number | undefined;
}

const FENCED = /(`{3,}|~{3,})[^\n`]*\n[^]*?(?:\n[ \t>]*\1[`~]*|$)/g;
const DISPLAY_MATHS = /^[ \t]*(?:\$\$[^$]+\$\$|\\\[[^]{1,4000}?\\\])[ \t]*$/gm;
const INDENTED_CODE = /(?<=^|\n\n)(?:(?: {4}|\t).*\n*)+/g;
const LIST_ITEM = /^ {0,3}(?:[-*+]|\d+[.)]) /m;
const PARAGRAPH = /(?:.+\n?)+/g;
const LINK = /!?\[[^[\]\n]*\]\((?:[^()\s]|\([^()\s]*\))*(?: "[^"\n]*")?\)|<[a-z]+:[^\s<>]*>/g;
/** The start of a line that holds no words yet: its bullet, its rule, a table's border. */
const NO_WORDS = /^[\s>#*+|:=_-]*(?:\d+[.)]\s*)?$/;

function stretches(text: string, pattern: RegExp): Stretch[] {
  return Array.from(text.matchAll(pattern), ({ 0: { length }, index }) => ({
    start: index,
    end: index + length,
  }));
}

export function placesIn(text: string): Places {
  const patterns = [FENCED, DISPLAY_MATHS, ...(LIST_ITEM.test(text) ? [] : [INDENTED_CODE])];
  const blocks = patterns.flatMap((pattern) => stretches(text, pattern));
  const literals = stretches(text, PARAGRAPH).flatMap(({ start, end }) =>
    findLiterals(text.slice(start, end)).map(({ from, to }) => ({
      start: start + from,
      end: start + to,
    })),
  );
  const links = stretches(text, LINK);
  const around = (list: Stretch[], at: number): Stretch | undefined =>
    list.find(({ start, end }) => start < at && at < end);

  return {
    isProse: (at) => !around(blocks, at + 0.5) && !around(literals, at + 0.5),
    after(end) {
      let at = Math.min(Math.floor(end), text.length);
      while (at > 0) {
        const block = around(blocks, at - 0.5);
        const lineStart = text.lastIndexOf("\n", at - 1) + 1;
        if (block) at = block.start;
        else if (/[\s|]/.test(text.charAt(at - 1))) at--;
        else if (NO_WORDS.test(text.slice(lineStart, at))) at = lineStart;
        else {
          at = (around(links, at) ?? around(literals, at))?.end ?? at;
          // Neither a closing `**` nor a character of two units may be cut.
          return (
            at + (/^(?:[*_~]+(?!\w)|[\udc00-\udfff])/.exec(text.slice(at, at + 8))?.[0].length ?? 0)
          );
        }
      }
      return undefined;
    },
  };
}
