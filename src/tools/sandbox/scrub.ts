import { toBase64, utf8 } from "../../lib";
import { placesIn, unescaped } from "./escapes";

/** Shorter pieces of a secret would match innocent text. */
const MIN_PIECE_CHARS = 8;
/** As for an address within JSON within JSON. */
const MOST_LAYERS = 3;

export type Scrub = (text: string) => string;

interface Span {
  start: number;
  end: number;
  name: string;
}

/** Replaces each secret with `[secret NAME]`: as it is, in base64, and with any of its characters escaped. */
export function createScrub(secrets: Readonly<Record<string, string>>): Scrub {
  const names = new Map<string, string>();
  for (const [name, value] of Object.entries(secrets))
    for (const form of formsOf(value)) if (form) names.set(form, name);
  if (names.size === 0) return (text) => text;

  const longestFirst = [...names.keys()].sort((a, b) => b.length - a.length);
  const pattern = new RegExp(
    longestFirst.map((form) => form.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")).join("|"),
    "g",
  );

  /** In order, and apart from each other. */
  function spansIn(text: string, layers: number): Span[] {
    const spans = [...text.matchAll(pattern)].map(({ 0: form, index }) => ({
      start: index,
      end: index + form.length,
      name: names.get(form) ?? "",
    }));
    const plain = layers > 0 ? unescaped(text) : text;
    if (plain === text) return spans;
    const placeOf = placesIn(text);
    for (const { start, end, name } of spansIn(plain, layers - 1))
      spans.push({ start: placeOf(start), end: placeOf(end), name });
    return merged(spans);
  }

  return (text) => {
    let [scrubbed, at] = ["", 0];
    for (const { start, end, name } of spansIn(text, MOST_LAYERS))
      [scrubbed, at] = [`${scrubbed}${text.slice(at, start)}[secret ${name}]`, end];
    return scrubbed + text.slice(at);
  };
}

function merged(spans: Span[]): Span[] {
  const apart: Span[] = [];
  for (const span of spans.sort((a, b) => a.start - b.start || b.end - a.end)) {
    const last = apart.at(-1);
    if (last && span.start < last.end) last.end = Math.max(last.end, span.end);
    else apart.push(span);
  }
  return apart;
}

function formsOf(value: string): string[] {
  const bytes = utf8(value);
  const base64 = [toBase64(bytes), ...[0, 1, 2].map((offset) => base64Within(bytes, offset))];
  return [
    value,
    value.trim(),
    new TextDecoder().decode(bytes),
    value.replaceAll(" ", "+"),
    // A secret may itself hold what reads as an escape.
    ...[unescaped(value)].filter((form) => form.length >= MIN_PIECE_CHARS),
    ...base64
      .filter((form) => form.length >= MIN_PIECE_CHARS)
      .flatMap((form) => [form, form.replaceAll("+", "-").replaceAll("/", "_")]),
  ];
}

/** The characters that the bytes alone decide when they follow `offset` others, as in Basic auth. */
function base64Within(bytes: Uint8Array, offset: number): string {
  const shifted = new Uint8Array(offset + bytes.length);
  shifted.set(bytes, offset);
  return toBase64(shifted).slice(Math.ceil((offset * 4) / 3), Math.floor((shifted.length * 4) / 3));
}
