import { toBase64, utf8 } from "../../lib";

/** Shorter pieces of base64 would match innocent text. */
const MIN_BASE64_CHARS = 8;

export type Scrub = (text: string) => string;

/** Replaces each secret with `[secret NAME]`: as it is, and as JSON, URLs and base64 write it. */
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
  return (text) => text.replace(pattern, (form) => `[secret ${names.get(form) ?? ""}]`);
}

function formsOf(value: string): string[] {
  const bytes = utf8(value);
  const wellFormed = new TextDecoder().decode(bytes);
  const base64 = [toBase64(bytes), ...[0, 1, 2].map((offset) => base64Within(bytes, offset))];
  return [
    value,
    value.trim(),
    JSON.stringify(value).slice(1, -1),
    encodeURI(wellFormed),
    encodeURIComponent(wellFormed),
    new URLSearchParams({ "": value }).toString().slice(1),
    ...base64
      .filter((form) => form.length >= MIN_BASE64_CHARS)
      .flatMap((form) => [form, form.replaceAll("+", "-").replaceAll("/", "_")]),
  ];
}

/** The characters that the bytes alone decide when they follow `offset` others, as in Basic auth. */
function base64Within(bytes: Uint8Array, offset: number): string {
  const shifted = new Uint8Array(offset + bytes.length);
  shifted.set(bytes, offset);
  return toBase64(shifted).slice(Math.ceil((offset * 4) / 3), Math.floor((shifted.length * 4) / 3));
}
