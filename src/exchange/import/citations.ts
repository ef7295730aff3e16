import { type Citation, markdownLiteral, type Source } from "../../domain";
import type { JsonObject } from "../../lib";
import { label, text, timeMs } from "./fields";
import type { Leave, SourcePart, SourceText } from "./source-chat";

export const LOST_CITATIONS = "Citations whose source is not in the export";

/** A web page, under the names that the apps give its fields. Nothing if it has no address. */
export function pageOf(page: JsonObject): Source[] {
  const url = label(page.url, page.uri, page.link);
  if (!url) return [];
  const [title, passage] = [text(page.title), label(page.snippet, page.preview)];
  const publishedMs = timeMs(page.pub_date ?? page.published_at);
  const date = publishedMs && new Date(publishedMs).toISOString().slice(0, 10);
  return [{ url, ...(title && { title }), ...(passage && { passage }), ...(date && { date }) }];
}

/**
 * A text whose markers are resolved: each to the words that it stood for, or to its sources. Those
 * are written as links, which a model and an earlier version read, and shown as marks.
 */
export function withMarkers(
  body: string,
  markers: RegExp,
  resolve: (marker: RegExpExecArray) => string | Source[],
  leave: Leave,
): SourceText {
  const citations: Citation[] = [];
  let [written, done] = ["", 0];
  for (const marker of body.matchAll(markers)) {
    written += body.slice(done, marker.index);
    done = marker.index + marker[0].length;
    const meaning = resolve(marker);
    if (typeof meaning === "string") written += meaning;
    else if (meaning.length === 0) leave(LOST_CITATIONS);
    else {
      if (!/\s/.test(written.at(-1) ?? " ")) written += " ";
      const start = written.length;
      written += `(${meaning.map(linkTo).join(", ")})`;
      for (const source of meaning)
        citations.push({ start, end: written.length, source, replaces: true });
    }
  }
  return {
    type: "text",
    text: written + body.slice(done),
    ...(citations.length > 0 && { citations }),
  };
}

function linkTo({ url = "", fileName, title }: Source): string {
  if (!/^https?:\/\/[^\s<>]+$/.test(url)) return markdownLiteral(fileName ?? title ?? url);
  return `[${url.split("/")[2]}](<${url}>)`;
}

/** Where in a text a position is that another program counted in code points or in bytes of UTF-8. */
export function offsetsIn(
  body: string,
  unit: "code points" | "bytes",
): (position: number) => number {
  const offsets = [0];
  for (const char of body) {
    const code = char.codePointAt(0) ?? 0;
    const width =
      unit === "code points" || code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    const end = (offsets.at(-1) ?? 0) + char.length;
    for (let step = 0; step < width; step++) offsets.push(end);
  }
  return (position) => offsets[position] ?? body.length;
}

/** The parts, with the sources listed on the last text. */
export function withSources(parts: SourcePart[], sources: Source[]): SourcePart[] {
  const last = parts.findLast((part) => part.type === "text" && part.text.trim());
  return sources.length > 0
    ? parts.map((part) => (part === last ? { ...part, sources } : part))
    : parts;
}
