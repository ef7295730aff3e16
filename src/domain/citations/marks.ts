import { callsOf, type Part } from "../part";
import type { Citation, Source } from "../sources";
import { citedByLabel, labelledIn } from "./labels";
import { type Places, placesIn, type Stretch } from "./places";
import { identityOf } from "./source-words";

export interface Mark {
  /** The source's place in the list, from 1. */
  number: number;
  /** With the passage that supports this claim. */
  source: Source;
  /** The text that it stands in place of. */
  written: string;
}

/** A message as it is shown with its sources. */
export interface Cited {
  /** The same parts in the same order, with a footnote's mark in the text for each of `marks`. */
  parts: readonly Part[];
  marks: Mark[];
  sources: Source[];
}

/** A noncharacter, so that no text holds a mark of its own. */
const SIGN = "\ufdd0";
const MARK = /\[\^(\ufdd0[\d.]+)\]/g;

const known = new WeakMap<readonly Part[], Cited>();

export function citedIn(parts: readonly Part[]): Cited {
  const cited = known.get(parts) ?? markClaims(parts);
  known.set(parts, cited);
  return cited;
}

/** The mark that a footnote's label stands for, if it is one of `cited`. */
export function markAt({ marks }: Cited, label: string): Mark | undefined {
  return label.startsWith(SIGN) ? marks[parseInt(label.slice(1))] : undefined;
}

/** A text from `cited.parts`, with each mark written out. */
export function writeMarks(text: string, cited: Cited, write: (mark: Mark) => string): string {
  return text.replace(MARK, (found, label: string) => {
    const mark = markAt(cited, label);
    return mark ? write(mark) : found;
  });
}

function markClaims(parts: readonly Part[]): Cited {
  const texts = parts.filter((part) => part.type === "text");
  const listed = texts.flatMap(({ sources = [] }) => sources);
  const found = callsOf(parts).flatMap(({ result }) => result?.sources ?? []);
  if (listed.length + found.length === 0 && texts.every(({ citations }) => !citations?.length))
    return { parts, marks: [], sources: [] };

  const numbered = new Map<string, { number: number; source: Source }>();
  const numberOf = (source: Source): number => {
    const earlier = numbered.get(identityOf(source));
    const number = earlier?.number ?? numbered.size + 1;
    const title = earlier?.source.title ?? source.title;
    numbered.set(identityOf(source), { number, source: { ...source, ...earlier?.source, title } });
    return number;
  };
  // A provider that numbers its own list is not renumbered.
  listed.filter(({ label }) => label !== undefined).forEach(numberOf);

  const { text, offsets } = joined(parts);
  const claims = claimsIn(parts, text, offsets);
  const marks: Mark[] = [];
  const marked = parts.map((part, index) => {
    if (part.type !== "text") return part;
    const offset = offsets[index] ?? 0;
    const limit = offset + part.text.length;
    let [done, written] = [offset, ""];
    let here = new Set<number>();
    for (let claim = claims[0]; claim && claim.end <= limit; claim = claims[0]) {
      claims.shift();
      const number = numberOf(claim.source);
      if (claim.start > done) here = new Set();
      const start = Math.max(done, claim.start);
      const replaced = text.slice(start, claim.end);
      if (here.has(number) && !replaced) continue;
      here.add(number);
      const before = text.slice(done, start);
      // A bare address would take the mark in.
      const gap = /https?:\/\/[^\s()<>]*$/.test(before.slice(-2000)) ? " " : "";
      written += `${before}${gap}[^${SIGN}${marks.length}.${number}]`;
      marks.push({ number, source: claim.source, written: replaced });
      done = Math.max(done, claim.end);
    }
    return done === offset && !written
      ? part
      : { ...part, text: written + text.slice(done, limit) };
  });

  for (const { citations = [] } of texts) for (const { source } of citations) numberOf(source);
  listed.forEach(numberOf);
  // A model may link to what it found, or cite nothing. Then the reader still gets what it had before it.
  const linked = found.filter(({ url }) => url !== undefined && text.includes(url));
  (numbered.size + linked.length > 0 || !text.trim() ? linked : found).forEach(numberOf);
  return { parts: marked, marks, sources: Array.from(numbered.values(), ({ source }) => source) };
}

/** All the text as Markdown reads it, and where each part starts in it. */
function joined(parts: readonly Part[]): { text: string; offsets: number[] } {
  let text = "";
  const offsets = parts.map((part) => {
    const offset = text.length;
    if (part.type === "text") text += part.text;
    else if (part.type !== "reasoning" || part.text || part.step) text += "\n\n";
    return offset;
  });
  return { text, offsets };
}

type Claim = Stretch & { source: Source };

/** What each mark replaces in the whole text, in order. For most it is nothing, at the claim's end. */
function claimsIn(parts: readonly Part[], text: string, offsets: number[]): Claim[] {
  const places = placesIn(text);
  const stored = parts.flatMap((part, index) => {
    if (part.type !== "text") return [];
    const moved = (at: number): number =>
      (offsets[index] ?? 0) + Math.max(0, Math.min(at, part.text.length));
    return (part.citations ?? []).map((one) => ({
      ...one,
      start: moved(one.start),
      end: moved(one.end),
    }));
  });
  const taken = stored.filter(({ replaces }) => replaces);
  const byLabel = citedByLabel(text, labelledIn(parts), places).filter(
    ({ start }) => !taken.some((other) => other.start <= start && start < other.end),
  );
  return [...stored, ...byLabel]
    .flatMap((citation) => placed(citation, text, places) ?? [])
    .sort((a, b) => a.end - b.end);
}

function placed(citation: Citation, text: string, places: Places): Claim | undefined {
  const { start, end, source, replaces } = citation;
  if (replaces && start < end && places.isProse(start)) {
    // With the space before it, a mark could wrap onto a line of its own.
    const followsWords = text[start - 1] === " " && places.after(start) === start - 1;
    return { start: followsWords ? start - 1 : start, end, source };
  }
  const at = places.after(end);
  return at === undefined ? undefined : { start: at, end: at, source };
}
