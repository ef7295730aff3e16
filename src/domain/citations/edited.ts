import type { Part, TextPart } from "../part";
import type { Citation, Source } from "../sources";

/**
 * The citations of the text parts among `old`, for the text that the user made of them. One whose
 * claim is still there follows it. The source of any other stays in the list, with no mark.
 */
export function sourcesAfterEdit(
  old: readonly Part[],
  text: string,
): Pick<TextPart, "citations" | "sources"> {
  const citations: Citation[] = [];
  const sources: Source[] = [];
  let from = 0;
  for (const part of old) {
    if (part.type !== "text") continue;
    sources.push(...(part.sources ?? []));
    for (const citation of (part.citations ?? []).toSorted((a, b) => a.start - b.start)) {
      const span = part.text.slice(citation.start, citation.end);
      // A citation at a point has no claim to look for, so the words before it serve.
      const claim = span.trim()
        ? span
        : part.text.slice(Math.max(0, citation.end - 30), citation.end);
      const at = claim ? text.indexOf(claim, from) : -1;
      if (at < 0) sources.push({ ...citation.source, label: undefined });
      else {
        const end = at + claim.length;
        citations.push({ ...citation, start: end - span.length, end });
        from = at;
      }
    }
  }
  return { ...(citations.length > 0 && { citations }), ...(sources.length > 0 && { sources }) };
}
