import type { Source, Step, Usage } from "../../domain";
import { fromBase64, isObject, type JsonObject } from "../../lib";
import type { Finish } from "../contract";
import type { ChunkReader } from "../protocols/adapter";
import { numberIn, objectIn, objectsIn, textIn, textsIn } from "../requests/wire";
import { ReplyWriter } from "./reply-writer";
import { outputIn, pageIn } from "./shared-fields";

const REASONS: Record<string, Finish | "paused"> = {
  stop: "stop",
  max_tokens: "length",
  continuation: "paused",
};
const REFUSALS = /SAFETY|RECITATION|BLOCKLIST|PROHIBITED_CONTENT|SPII|LANGUAGE/;
const FAULTS = /MALFORMED|UNEXPECTED_TOOL_CALL|TOO_MANY_TOOL_CALLS|MISSING_THOUGHT_SIGNATURE/;

export function readGeminiChunks(writer: ReplyWriter): ChunkReader {
  /** The latest step of each action. */
  const steps = new Map<string, { part: number; step: Step }>();
  /** In a stream, the indices of supports count the chunks of all events so far. */
  let pages: Source[] = [];
  let supports: JsonObject[] = [];
  const queries = new Set<string>();
  let billsEachQuery = true;

  function addStep(step: Step, data?: JsonObject): void {
    const part = writer.newPart();
    steps.set(step.action, { part, step });
    writer.step(part, step, data);
  }

  function extendStep(action: string, more: Partial<Step>): void {
    const known = steps.get(action);
    if (known) writer.step(known.part, { ...more, ...known.step });
    else addStep({ ...more, action });
  }

  /** What the server's own tools did goes back as it came, with its signature. */
  function readServerPart(part: JsonObject): void {
    const { toolCall, executableCode, codeExecutionResult: result } = part;
    if (isObject(executableCode))
      return addStep({ action: "code", code: textIn(executableCode.code) }, { part });
    if (isObject(toolCall)) {
      const { queries: asked, urls } = objectIn(toolCall.args);
      const step =
        toolCall.toolType === "URL_CONTEXT"
          ? { action: "read", sources: textsIn(urls).map((url) => ({ url })) }
          : { action: "search", queries: textsIn(asked) };
      for (const query of textsIn(asked)) queries.add(query);
      return addStep(step, { part });
    }
    if (isObject(result)) {
      const error = result.outcome === "OUTCOME_OK" ? undefined : textIn(result.outcome);
      extendStep("code", { output: outputIn(result.output), error });
    }
    writer.write("reasoning", writer.newPart(), "", { part });
  }

  function readPart(part: JsonObject): void {
    const { thoughtSignature, functionCall, inlineData } = part;
    const data = thoughtSignature ? { thoughtSignature } : undefined;
    if (isObject(functionCall)) {
      const id = textIn(functionCall.id) || undefined;
      const [name, args] = [textIn(functionCall.name), JSON.stringify(functionCall.args ?? {})];
      writer.call(writer.newPart(), { id, name, args, data: id ? { ...data, id } : data });
    } else if (isObject(inlineData)) {
      if (part.thought) return;
      const [type, base64] = [textIn(inlineData.mimeType), textIn(inlineData.data)];
      const name = textIn(inlineData.displayName) || `file.${/\/(\w+)/.exec(type)?.[1] ?? "bin"}`;
      if (type.startsWith("image/")) writer.image(type, base64, data);
      else writer.file(new File([fromBase64(base64)], name, { type }));
    } else if (
      part.toolCall ||
      part.toolResponse ||
      part.executableCode ||
      part.codeExecutionResult
    ) {
      readServerPart(part);
    } else if (part.text || data) {
      writer.append(part.thought ? "reasoning" : "text", textIn(part.text), data);
      // A part has room for one signature.
      if (data) writer.endPart();
    }
  }

  function readGrounding(grounding: JsonObject): void {
    for (const chunk of objectsIn(grounding.groundingChunks))
      pages.push(pageIn(objectIn(chunk.web ?? chunk.retrievedContext ?? chunk.maps)));
    supports.push(...objectsIn(grounding.groundingSupports));
    for (const query of textsIn(grounding.webSearchQueries)) queries.add(query);
  }

  /** A support counts bytes of a text that may be parted otherwise here, so it is found by its words. */
  function cite(): void {
    const reached = new Map<number, number>();
    for (const { segment, groundingChunkIndices: indices } of supports) {
      const claim = textIn(objectIn(segment).text);
      const [part, text] = [...writer.texts].findLast(([, words]) => words.includes(claim)) ?? [];
      if (!claim || part === undefined || !text || !Array.isArray(indices)) continue;
      const next = text.indexOf(claim, reached.get(part));
      const start = next < 0 ? text.indexOf(claim) : next;
      reached.set(part, start + 1);
      const sources = indices.flatMap((index) => pages[Number(index)] ?? []);
      writer.cite(
        part,
        sources.map((source) => ({ start, end: start + claim.length, source })),
      );
    }
  }

  return {
    read(chunk) {
      const [candidate = {}] = objectsIn(chunk.candidates);
      for (const part of objectsIn(objectIn(candidate.content).parts)) readPart(part);
      readGrounding(objectIn(candidate.groundingMetadata));
      writer.usage = usageOf(objectIn(chunk.usageMetadata)) ?? writer.usage;
      if (textIn(chunk.modelVersion).startsWith("gemini-2")) billsEachQuery = false;

      const reason = textIn(candidate.finishReason);
      if (objectIn(chunk.promptFeedback).blockReason || REFUSALS.test(reason))
        [writer.reason, writer.complete] = ["refusal", true];
      else if (reason) writer.endWith(reason, REASONS);
      if (candidate.continuationToken) writer.resumeToken = textIn(candidate.continuationToken);
      if (chunk.error) writer.error = chunk;
      else if (FAULTS.test(reason)) writer.error = { message: candidate.finishMessage ?? reason };
    },
    end() {
      if (writer.reason === "paused" && !writer.resumeToken) writer.reason = "length";
      cite();
      const sources = pages.filter(({ url }) => url);
      if (queries.size > 0) extendStep("search", { queries: [...queries], sources });
      else if (sources.length > 0) extendStep("read", { sources });
      writer.list(sources);
      if (writer.usage && queries.size > 0)
        writer.usage.searches = billsEachQuery ? queries.size : 1;
      [pages, supports] = [[], []];
      queries.clear();
    },
  };
}

function usageOf(usage: JsonObject): Usage | undefined {
  const count = (name: string): number => numberIn(usage[`${name}TokenCount`]) ?? 0;
  const images = objectsIn(usage.candidatesTokensDetails).find(
    ({ modality }) => modality === "IMAGE",
  );
  if (count("prompt") === 0) return undefined;
  return {
    input: count("prompt"),
    output: count("candidates") + count("thoughts"),
    cacheRead: numberIn(usage.cachedContentTokenCount),
    toolInput: count("toolUsePrompt") || undefined,
    imageOutput: numberIn(images?.tokenCount),
  };
}
