import type { Source, Step } from "../../domain";
import { isObject, type JsonObject, parseJson } from "../../lib";
import { objectIn, objectsIn, textIn, textsIn } from "../requests/wire";
import { ReplyWriter } from "./reply-writer";
import { citationIn, outputIn, pageIn, pagesIn } from "./shared-fields";

export interface SourceCollector {
  read(chunk: JsonObject, delta: JsonObject): void;
  end(): void;
}

/** The three ways in which Chat Completions servers tell of a search: annotations, a numbered list, and Groq's runs. */
export function collectSources(writer: ReplyWriter): SourceCollector {
  const annotations: JsonObject[] = [];
  let numbered: Source[] = [];
  /** Perplexity's `[2]` means its second source, also where a gateway turns them into annotations. */
  let countsAnnotations = false;
  let searchPart: number | undefined;
  const runs = new Map<unknown, { part: number; step: Step }>();

  const annotated = (): Source[] =>
    annotations.map((found, index) => ({
      ...pageIn(found),
      ...(countsAnnotations && { label: index + 1 }),
    }));

  function showSearch(): void {
    const all = numbered.length > 0 ? numbered : annotated();
    const sources = [...new Map(all.map((source) => [source.url, source])).values()];
    if (sources.length > 0)
      writer.step((searchPart ??= writer.newPart()), { action: "search", sources });
  }

  function readRun(run: JsonObject): void {
    const part = runs.get(run.index)?.part ?? writer.newPart();
    const step = stepOf(run);
    runs.set(run.index, { part, step });
    writer.step(part, step);
    for (const { png } of objectsIn(run.code_results))
      if (png) writer.image("image/png", textIn(png));
  }

  return {
    read(chunk, delta) {
      const before = annotations.length + numbered.length;
      countsAnnotations ||= textIn(chunk.model).startsWith("perplexity/");
      for (const { url_citation: found } of objectsIn(delta.annotations))
        if (isObject(found) && found.url) annotations.push(found);
      if (chunk.citations || chunk.search_results) numbered = numberedIn(chunk) ?? numbered;
      // A step amid the text would part it, so one that is told of late waits for the end.
      if (writer.texts.size === 0 && annotations.length + numbered.length > before) showSearch();
      for (const run of objectsIn(delta.executed_tools)) readRun(run);
    },
    end() {
      const [part, text = ""] = [...writer.texts].at(-1) ?? [];
      const citations = annotations.flatMap(
        (found) => citationIn(found, text, pageIn(found)) ?? [],
      );
      if (part !== undefined) writer.cite(part, citations);
      showSearch();
      const run = [...runs.values()].flatMap(({ step }) => step.sources ?? []);
      writer.list([...numbered, ...annotated(), ...run]);
    },
  };
}

function numberedIn(chunk: JsonObject): Source[] | undefined {
  const results = pagesIn(chunk.search_results);
  const cited = textsIn(chunk.citations).map(
    (url) => results.find((page) => page.url === url) ?? { url },
  );
  const sources = cited.length > 0 ? cited : results;
  return sources.length > 0
    ? sources.map((source, index) => ({ ...source, label: index + 1 }))
    : undefined;
}

function stepOf(run: JsonObject): Step {
  const { query, url, code } = objectIn(parseJson(textIn(run.arguments)));
  const kind = `${textIn(run.type)} ${textIn(run.name)}`;
  if (/python|code/.test(kind))
    return { action: "code", code: textIn(code ?? run.arguments), output: outputIn(run.output) };
  const sources = [
    ...pagesIn(objectIn(run.search_results).results),
    ...pagesIn(run.browser_results),
  ];
  if (query) return { action: "search", queries: [textIn(query)], sources };
  return { action: "read", sources: sources.length > 0 ? sources : pagesIn([{ url }]) };
}
