import { type Part, textOf } from "../part";
import type { Source } from "../sources";
import { citedIn, writeMarks } from "./marks";
import { webAddressOf, wordsFor } from "./source-words";

/** One line of text that Markdown shows as it is. */
export function markdownLiteral(text: string): string {
  return text.replace(/\s+/g, " ").replace(/[\\`*_[\]<>&#|~$]/g, "\\$&");
}

/** The parts with their marks as `[1]`, for text that leaves the app with its list of sources. */
export function withPlainMarks(parts: readonly Part[]): Part[] {
  const cited = citedIn(parts);
  return cited.parts.map((part) =>
    part.type === "text"
      ? { ...part, text: writeMarks(part.text, cited, ({ number }) => `[${number}]`) }
      : part,
  );
}

/** A numbered Markdown list. */
export function sourceListMarkdown(sources: readonly Source[]): string {
  const lines = sources.map((source, index) => {
    const { name, place } = wordsFor(source);
    const href = webAddressOf(source)?.href.replaceAll("(", "%28").replaceAll(")", "%29");
    const words = href
      ? `[${markdownLiteral(name)}](${href})`
      : markdownLiteral(place ? `${name} (${place})` : name);
    return `${index + 1}. ${words}`;
  });
  return lines.join("\n");
}

/** What follows a message's text wherever it is Markdown. Empty if it has no sources. */
export function sourcesMarkdown(parts: readonly Part[]): string {
  const { sources } = citedIn(parts);
  return sources.length > 0 ? `Sources:\n\n${sourceListMarkdown(sources)}` : "";
}

/** The visible text with its marks and its sources, as Markdown. */
export function textWithSources(parts: readonly Part[]): string {
  const sources = sourcesMarkdown(parts);
  return sources ? `${textOf(withPlainMarks(parts)).trimEnd()}\n\n${sources}` : textOf(parts);
}
