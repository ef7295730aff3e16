import { type CallPart, callsOf, type Part } from "../part";
import type { Citation, Source } from "../sources";
import { passageFor } from "./passages";
import { type Places, placesIn } from "./places";
import { identityOf } from "./source-words";

/** `[2]`, `[2, 5]`, `[2-4]`, `[2](https://…)`, and the `【2†L1】` that some models are trained to write. */
const WRITTEN_LABELS =
  /\[\[\d{1,4}\]\]\(https?:[^()\s]*\)|\[\d{1,4}(?: ?[,;–-] ?\d{1,4})*\](?:\(https?:[^()\s]*\))?|【\d{1,4}(?:†[^】\n]{0,40})?】/g;
const LONGEST_RANGE = 20;
const CLAIM_CHARS = 400;

/** The sources that the parts give the model a number for. A later one takes the number over. */
export function labelledIn(parts: readonly Part[]): Map<number, Source> {
  const sources = [
    ...callsOf(parts).flatMap(({ result }) => result?.sources ?? []),
    ...parts.flatMap((part) => (part.type === "text" ? (part.sources ?? []) : [])),
  ];
  const labelled = new Map<number, Source>();
  for (const source of sources) {
    if (source.label === undefined) continue;
    const earlier = labelled.get(source.label);
    const isSame = earlier && identityOf(earlier) === identityOf(source);
    labelled.set(source.label, isSame ? { ...earlier, ...source } : source);
  }
  return labelled;
}

function numbersIn(written: string): number[] {
  const list = /[\d,; –-]+/.exec(written)?.[0] ?? "";
  return list.split(/[,;]/).flatMap((item) => {
    const [first = 0, last = first] = item.split(/[–-]/).map(Number);
    const length = last - first + 1;
    return length > 0 && length <= LONGEST_RANGE
      ? Array.from({ length }, (_, n) => first + n)
      : NaN;
  });
}

/** A citation for each number that the text's prose cites. A number that no source has stays text. */
export function citedByLabel(
  text: string,
  labelled: ReadonlyMap<number, Source>,
  places: Places,
): Citation[] {
  return [...text.matchAll(WRITTEN_LABELS)].flatMap(({ 0: written, index: start }) => {
    const end = start + written.length;
    const sources = numbersIn(written).map((label) => labelled.get(label));
    const address = /\((https?:.*)\)$/.exec(written)?.[1];
    const definesLink = text[end] === ":" && text.charAt(start - 1).replace("\n", "") === "";
    if (definesLink || !places.isProse(start) || !sources.every((source) => source !== undefined))
      return [];
    if (address !== undefined && address !== sources[0]?.url) return [];
    return sources.map((source) => ({ start, end, source, replaces: true }));
  });
}

/**
 * The parts with a stored citation for each cited number, so that they need nothing else to show
 * their marks. `earlier` are the parts of the messages above, whose results can be cited too.
 */
export function withCitationsStored(parts: readonly Part[], earlier: readonly Part[] = []): Part[] {
  const calls = callsOf([...earlier, ...parts]);
  const labelled = labelledIn([...callsOf(earlier), ...parts]);
  return parts.map((part) => {
    if (part.type !== "text" || labelled.size === 0) return part;
    const { text, citations = [] } = part;
    const added = citedByLabel(text, labelled, placesIn(text))
      .filter(({ start }) => !citations.some((stored) => stored.replaces && stored.start === start))
      .map((citation) => withPassage(citation, text, calls));
    return added.length > 0 ? { ...part, citations: [...citations, ...added] } : part;
  });
}

/** A result with one source is that source's text. Its words on the claim say more than its opening. */
function withPassage(citation: Citation, text: string, calls: readonly CallPart[]): Citation {
  const { source, start } = citation;
  const read = calls.findLast(
    ({ result }) =>
      result?.sources?.length === 1 && result.sources.map(identityOf)[0] === identityOf(source),
  );
  const before = text.slice(Math.max(0, start - CLAIM_CHARS), start).replace(WRITTEN_LABELS, "");
  const claim =
    before
      .trimEnd()
      .split(/[.!?] |[\n。！？](?=.)/)
      .at(-1) ?? "";
  // The result's first block names the source.
  const passage = read?.result && passageFor(claim, read.result.text.replace(/^[^]*?\n\n/, ""));
  return passage ? { ...citation, source: { ...source, passage } } : citation;
}
