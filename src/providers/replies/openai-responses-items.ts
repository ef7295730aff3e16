import type { Source, Step } from "../../domain";
import type { JsonObject } from "../../lib";
import { numberIn, objectIn, objectsIn, textIn, textsIn } from "../requests/wire";
import { ReplyWriter } from "./reply-writer";
import { citationIn, outputIn, pageIn, pagesIn } from "./shared-fields";

/** What the Responses API tells of the server's own tools: searches, code, images, and annotations. */
export interface ServedItems {
  begin(part: number, item: JsonObject): void;
  finish(part: number, item: JsonObject): void;
  /** Takes the content of a finished message. */
  annotate(part: number, content: readonly JsonObject[]): void;
  /** Takes Perplexity's results, which the text cites by their ids. */
  number(results: unknown): void;
  /** How many searches were billed. Opening a page is not. */
  searches(): number;
  end(): void;
}

export function readServedItems(writer: ReplyWriter): ServedItems {
  const numbered = new Map<number, Source>();
  const uncited: Source[] = [];
  let searches = 0;
  let hasCharts = false;

  function number(results: unknown): void {
    for (const result of objectsIn(results)) {
      const label = numberIn(result.id);
      if (label !== undefined) numbered.set(label, { ...pageIn(result), label });
    }
  }

  function sourceOf(annotation: JsonObject): Source | undefined {
    if (annotation.url) return pageIn(annotation);
    const [id, name] = [textIn(annotation.file_id), textIn(annotation.filename)];
    // A chart that came with its run is cited once more, under its id.
    if (!name || (hasCharts && name.startsWith(id))) return undefined;
    const container = encodeURIComponent(textIn(annotation.container_id));
    const path = `containers/${container}/files/${encodeURIComponent(id)}/content`;
    if (container && !writer.downloads.some((known) => known.path === path))
      writer.downloads.push({ path, name });
    return { fileName: name };
  }

  return {
    number,
    searches: () => searches,
    begin(part, item) {
      const step = stepOf(item);
      if (step) writer.step(part, step);
    },
    finish(part, item) {
      const step = stepOf(item);
      // A container expires within the hour, and a request that names it is then refused.
      const data = item.type === "web_search_call" ? { item } : undefined;
      if (step) writer.step(part, step, data);
      if (step?.action === "search" && !step.error) searches++;
      if (item.type === "search_results") number(item.results);
      if (item.type === "image_generation_call" && item.result)
        writer.image(`image/${textIn(item.output_format) || "png"}`, textIn(item.result));
      for (const { url } of objectsIn(item.outputs))
        hasCharts = writer.imageAt(textIn(url)) || hasCharts;
    },
    annotate(part, content) {
      let offset = 0;
      for (const entry of content) {
        const text = textIn(entry.text ?? entry.refusal);
        const citations = objectsIn(entry.annotations).flatMap((annotation) => {
          const source = sourceOf(annotation);
          const citation = source && citationIn(annotation, text, source);
          if (source?.url && !citation) uncited.push(source);
          return citation
            ? { ...citation, start: offset + citation.start, end: offset + citation.end }
            : [];
        });
        writer.cite(part, citations);
        offset += text.length;
      }
    },
    end() {
      // Some of Perplexity's models write `[web:2]` for `[2]`.
      for (const [part, text] of numbered.size > 0 ? writer.texts : []) {
        const marks = [...text.matchAll(/\[web:(\d+)\]/g)].flatMap(
          ({ 0: mark, 1: label, index }) => {
            const source = numbered.get(Number(label));
            return source ? { start: index, end: index + mark.length, source, replaces: true } : [];
          },
        );
        writer.cite(part, marks);
      }
      writer.list([...numbered.values(), ...uncited]);
    },
  };
}

function stepOf(item: JsonObject): Step | undefined {
  const error = item.status === "failed" ? "failed" : undefined;
  switch (item.type) {
    case "web_search_call": {
      const action = objectIn(item.action);
      if (action.url) return { action: "read", sources: pagesIn([action]), error };
      const queries = textsIn(action.queries ?? [action.query]);
      return { action: "search", queries, sources: pagesIn(action.sources), error };
    }
    case "search_results":
      return { action: "search", queries: textsIn(item.queries), sources: pagesIn(item.results) };
    case "fetch_url_results":
      return { action: "read", sources: pagesIn(item.contents) };
    case "code_interpreter_call": {
      const output = outputIn(...objectsIn(item.outputs).map(({ logs }) => logs));
      return { action: "code", code: textIn(item.code), output, error };
    }
    default:
      return undefined;
  }
}
