/** About 200 tokens, which the smallest embedding models read whole. */
const SPAN_CHARS = 800;
/** A character of these scripts is a token or more. */
const DENSE = /[\u0e00-\u109f\u1780-\u17ff\u2e80-\udbff]/g;
const DENSE_WEIGHT = 3;

/** How the readers of PDFs and slides head each page. */
const PAGE_MARK = /^(?:\[Page (\d+)\]$|## Slide (\d+)\b)/gm;

/** Where a span may end, best first: before a heading, then after a paragraph, a line, a sentence or a word. */
const BREAKS = [
  /^[^]*\n(?=#{1,6} )/,
  /^[^]*\n\n/,
  /^[^]*\n/,
  /^[^]*(?:[.!?] |[。！？])/,
  /^[^]*\s/,
];

export interface Span {
  start: number;
  end: number;
}

/** Cuts a text into the stretches that are ranked. None is blank, and none crosses into another page. */
export function spansOf(text: string): Span[] {
  const spans: Span[] = [];
  const pageEnds = [...Array.from(text.matchAll(PAGE_MARK), ({ index }) => index), text.length];
  let start = 0;
  for (const pageEnd of pageEnds)
    while (start < pageEnd) {
      const piece = firstPiece(text.slice(start, Math.min(pageEnd, start + SPAN_CHARS + 1)));
      if (/\S/.test(piece)) spans.push({ start, end: start + piece.length });
      start += piece.length;
    }
  return spans;
}

function firstPiece(text: string): string {
  const denseShare = (text.match(DENSE)?.length ?? 0) / text.length;
  const most = Math.floor(SPAN_CHARS / (1 + denseShare * (DENSE_WEIGHT - 1)));
  if (text.length <= most) return text;
  const room = text.slice(0, most);
  for (const pattern of BREAKS) {
    const piece = pattern.exec(room)?.[0];
    if (piece && piece.length > most / 3) return piece;
  }
  return room.replace(/[\ud800-\udbff]$/, "");
}

export interface Place {
  page?: number;
  /** From 1, as `read_file` counts them. */
  lines: [first: number, last: number];
}

export function placeOf(text: string, { start, end }: Span): Place {
  const [, page, slide] = [...text.slice(0, end).matchAll(PAGE_MARK)].at(-1) ?? [];
  const breaksIn = (part: string): number => part.split("\n").length - 1;
  const first = 1 + breaksIn(text.slice(0, start));
  return {
    page: Number(page ?? slide) || undefined,
    lines: [first, first + breaksIn(text.slice(start, end).trimEnd())],
  };
}

/** The span's words, without the mark of its page. */
export function textAt(text: string, { start, end }: Span): string {
  return text
    .slice(start, end)
    .replace(/^\[Page \d+\]\n/, "")
    .trim();
}

/** 53 bits that stand for the words, so that the same words share one vector wherever they are. */
export function keyOf(words: string): number {
  let low = 0x811c9dc5;
  let high = words.length;
  for (let at = 0; at < words.length; at++) {
    const code = words.charCodeAt(at);
    low = Math.imul(low ^ code, 0x01000193);
    high = Math.imul(high ^ (high >>> 15) ^ code, 0x2c1b3c6d);
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}
