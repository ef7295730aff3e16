import { counted, fail, listed, ok, type Result } from "../../lib";

const MOST_LISTED = 5;
/** A longer passage would make too large a pattern. */
const LOOSE_CHARS = 5000;
/** A shorter common start says nothing of where the passage was meant to be. */
const LEAST_HINT_CHARS = 12;
const HINT_CHARS = 200;

interface Place {
  from: number;
  to: number;
}

/**
 * The one place where the passage stands, or what a model must know to name it better. If it is
 * nowhere to the letter, white space and the shapes of quotes may differ.
 */
export function findPassage(text: string, passage: string): Result<Place> {
  let places = exactPlaces(text, passage);
  if (places.length === 0) places = loosePlaces(text, passage);
  const [first] = places;
  if (!first) return fail(`The text in "find" is not in the document. ${hint(text, passage)}`);
  if (places.length === 1) return ok(first);
  const lines = new Set(places.slice(0, MOST_LISTED).map(({ from }) => String(lineAt(text, from))));
  const often =
    places.length > MOST_LISTED ? "many times, first" : `${counted(places.length, "time")},`;
  return fail(
    `The text in "find" is in the document ${often} on ${lines.size > 1 ? "lines" : "line"} ${listed([...lines])}. ` +
      "Add the words around the one that you mean, so that it is found once.",
  );
}

function exactPlaces(text: string, passage: string): Place[] {
  const places: Place[] = [];
  for (let from = text.indexOf(passage); from >= 0 && places.length <= MOST_LISTED;) {
    places.push({ from, to: from + passage.length });
    from = text.indexOf(passage, from + 1);
  }
  return places;
}

function loosePlaces(text: string, passage: string): Place[] {
  if (passage.length > LOOSE_CHARS || !passage.trim()) return [];
  const loose = passage
    .trim()
    .replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")
    .replace(/\s+/g, "\\s+")
    .replace(/['‘’]/g, "['‘’]")
    .replace(/["“”]/g, '["“”]');
  // White space at either end of the passage stands for no more than itself.
  const [lead = 0, trail = 0] = [passage.trimStart(), passage.trimEnd()].map(
    ({ length }) => passage.length - length,
  );
  const places: Place[] = [];
  for (const match of text.matchAll(new RegExp(`\\s{0,${lead}}${loose}\\s{0,${trail}}`, "g")))
    if (places.push({ from: match.index, to: match.index + match[0].length }) > MOST_LISTED) break;
  return places;
}

/** Quotes the document where the passage starts to differ from it. */
function hint(text: string, passage: string): string {
  let [found, missing] = [0, passage.length];
  while (missing - found > 1) {
    const middle = (found + missing) >> 1;
    if (text.includes(passage.slice(0, middle))) found = middle;
    else missing = middle;
  }
  const advice =
    "The user may have changed it. Read the document again, and copy the passage exactly.";
  if (found < LEAST_HINT_CHARS) return advice;
  const at = text.indexOf(passage.slice(0, found)) + found;
  const quoted = text.slice(at - Math.min(found, HINT_CHARS / 2), at + HINT_CHARS / 2);
  return `Its start is there, but line ${lineAt(text, at)} reads ${JSON.stringify(quoted)}. ${advice}`;
}

function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split("\n").length;
}
