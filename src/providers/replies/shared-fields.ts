import type { Citation, Source } from "../../domain";
import type { JsonObject } from "../../lib";
import { numberIn, objectIn, objectsIn, textIn } from "../requests/wire";

const PASSAGE_CHARS = 500;
const XAI_TICKS_PER_USD = 1e10;
const OUTPUT_CHARS = 20_000;
/** A link that is a footnote, as `([a.org](…))`, `[a.org](…)` and `[[1]](…)` are, or that leads into the provider's sandbox. */
const OWN_MARK =
  /^(\[[^\n]*\]\(sandbox:[^\n]+\)|\(\[[^\n]*\]\(\S+\)\)|\[(\[?\d+\]?|[\w-]+(\.[\w-]+)+)\]\(\S+\))$/;

/** A page, by the field names of any of the providers. */
export function pageIn(found: JsonObject): Source {
  const passage = textIn(found.cited_text ?? found.snippet ?? found.content).trim();
  const fields = {
    url: textIn(found.url ?? found.uri),
    title: textIn(found.title),
    passage: passage.length > PASSAGE_CHARS ? `${passage.slice(0, PASSAGE_CHARS)}…` : passage,
    date: textIn(found.date ?? found.page_age),
  };
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value));
}

export function pagesIn(list: unknown): Source[] {
  return objectsIn(list)
    .map(pageIn)
    .filter(({ url }) => url);
}

/** What a provider's code printed, as much as is worth keeping. */
export function outputIn(...texts: unknown[]): string | undefined {
  return texts.map(textIn).filter(Boolean).join("\n").slice(0, OUTPUT_CHARS) || undefined;
}

/** The citation that an OpenAI-style annotation makes in `text`. Undefined if it names no span of it. */
export function citationIn(
  annotation: JsonObject,
  text: string,
  source: Source,
): Citation | undefined {
  const [from = 0, to = 0] = [annotation.start_index, annotation.end_index].map(numberIn);
  if (to <= 0 || from < 0 || from > to || to > text.length) return undefined;
  const isMark = (start: number, end: number): boolean => OWN_MARK.test(text.slice(start, end));
  // OpenAI counts code points. Others count UTF-16 units, which shows when a mark fits only so.
  const [start, end] = [unitsOf(text, from), unitsOf(text, to)];
  if (isMark(start, end)) return { start, end, source, replaces: true };
  if (isMark(from, to)) return { start: from, end: to, source, replaces: true };
  return { start, end, source };
}

/** The length of the first `points` code points. */
function unitsOf(text: string, points: number): number {
  let units = 0;
  for (let count = 0; count < points && units < text.length; count++)
    units += (text.codePointAt(units) ?? 0) > 0xffff ? 2 : 1;
  return units;
}

/** The cost that a server states in its usage, in any of the three forms. */
export function statedCostUsd(usage: JsonObject): number | undefined {
  const ticks = numberIn(usage.cost_in_usd_ticks);
  return (
    numberIn(usage.cost) ??
    numberIn(objectIn(usage.cost).total_cost) ??
    (ticks === undefined ? undefined : ticks / XAI_TICKS_PER_USD)
  );
}
