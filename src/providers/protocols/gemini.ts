import { isObject, type JsonObject } from "../../lib";
import type { RequestFile, RequestImage } from "../contract";
import { numberIn, objectIn, objectsIn, textIn } from "../requests/wire";
import type { Adapter, ChunkReader, Outgoing } from "./adapter";
import {
  addBlocks,
  type AssistantTurn,
  forcedTool,
  isOwn,
  resultText,
  withImagesAfterResults,
} from "./history";
import type { ReplyWriter } from "./reply-writer";
import { portableSchema } from "./tool-schema";

/** Google's generateContent. */
export const adapter: Adapter = {
  path: (modelId) =>
    `models/${encodeURIComponent(modelId.replace(/^models\//, ""))}:streamGenerateContent?alt=sse`,
  body,
  concessions: {
    "thinking-form": /thinking[ _]?level/i,
    "reasoning-summary": /thinking|include_?thoughts/i,
    "reasoning-echo": /thought[ _]?signature/i,
  },
  reader,
};

/** Google's stand-in for the signature of a call that another model made. */
const NO_SIGNATURE = "skip_thought_signature_validator";
const BUDGET_TOKENS = { minimal: 512, low: 2048, medium: 8192, high: 24_576 };

function body(request: Outgoing): JsonObject {
  const { params, system } = request;
  const forced = forcedTool(request);
  const functionDeclarations = request.tools.map(({ name, description, parameters }) => ({
    name,
    description,
    parametersJsonSchema: portableSchema(parameters),
  }));
  return {
    systemInstruction: system.trim() ? { parts: [{ text: system }] } : undefined,
    contents: contentsOf(request),
    tools: functionDeclarations.length > 0 ? [{ functionDeclarations }] : undefined,
    toolConfig: forced && {
      functionCallingConfig: { mode: "ANY", allowedFunctionNames: [forced] },
    },
    generationConfig: {
      temperature: params.temperature,
      topP: params.topP,
      maxOutputTokens: params.maxOutputTokens,
      thinkingConfig: thinkingConfig(request),
    },
  };
}

/** Gemini 2.5 takes a token budget, and later models take a level. */
function thinkingConfig({ params, listed, conceded }: Outgoing): JsonObject | undefined {
  const effort = params.reasoningEffort;
  if (effort === "none") return { thinkingBudget: 0 };
  if (!effort)
    return listed.reasoning && !conceded.has("reasoning-summary")
      ? { includeThoughts: true }
      : undefined;
  const level = effort === "xhigh" || effort === "max" ? "high" : effort;
  return listed.id.includes("gemini-2") || conceded.has("thinking-form")
    ? { includeThoughts: true, thinkingBudget: BUDGET_TOKENS[level] }
    : { includeThoughts: true, thinkingLevel: level };
}

function inline({ mime, base64 }: RequestImage | RequestFile): JsonObject {
  return { inlineData: { mimeType: mime, data: base64 } };
}

function contentsOf(request: Outgoing): JsonObject[] {
  const contents: { role: "user" | "model"; blocks: JsonObject[] }[] = [];
  // Only from Gemini 3 may a function's response hold images.
  const isEarly = /gemini-[12]|gemma/.test(request.listed.id);
  for (const turn of isEarly ? withImagesAfterResults(request.turns) : request.turns) {
    if (turn.role === "assistant") {
      const { parts, responses } = modelParts(turn, isOwn(turn, request));
      addBlocks(contents, "model", parts);
      addBlocks(contents, "user", responses);
      continue;
    }
    const blocks = turn.parts
      .filter((part) => part.type !== "text" || part.text)
      .map((part) => (part.type === "text" ? { text: part.text } : inline(part)));
    // The content that answers calls holds their responses and nothing else.
    if (contents.at(-1)?.blocks[0]?.functionResponse) contents.push({ role: "user", blocks });
    else addBlocks(contents, "user", blocks);
  }
  return contents.map(({ role, blocks }) => ({ role, parts: blocks }));
}

function modelParts(
  turn: AssistantTurn,
  own: boolean,
): { parts: JsonObject[]; responses: JsonObject[] } {
  const parts: JsonObject[] = [];
  const responses: JsonObject[] = [];
  for (const part of turn.parts) {
    const { thoughtSignature, id } = (own && part.providerData) || {};
    if (part.type === "call") {
      const { name, args, result } = part;
      // Among parallel calls, only the first is signed.
      const standIn = responses.length === 0 ? NO_SIGNATURE : undefined;
      parts.push({
        functionCall: { id, name, args },
        thoughtSignature: thoughtSignature ?? standIn,
      });
      const response = { [result.ok ? "output" : "error"]: resultText(part) };
      const images = result.images?.length ? result.images.map(inline) : undefined;
      responses.push({ functionResponse: { id, name, response, parts: images } });
    } else if (part.type === "image") {
      parts.push({ ...inline(part), thoughtSignature: thoughtSignature ?? NO_SIGNATURE });
    } else if (thoughtSignature || (part.type === "text" && part.text)) {
      const thought = part.type === "reasoning" || undefined;
      parts.push({ text: part.text, thought, thoughtSignature });
    }
  }
  const saysSomething = parts.some((part) => !part.thought && part.text !== "");
  return { parts: saysSomething ? parts : [], responses };
}

const REFUSALS = /SAFETY|RECITATION|BLOCKLIST|PROHIBITED_CONTENT|SPII|LANGUAGE/;
const FAULTS = /MALFORMED|UNEXPECTED_TOOL_CALL|TOO_MANY_TOOL_CALLS|MISSING_THOUGHT_SIGNATURE/;

function reader(writer: ReplyWriter): ChunkReader {
  function readPart(part: JsonObject): void {
    const { thoughtSignature, functionCall, inlineData } = part;
    const data = thoughtSignature ? { thoughtSignature } : undefined;
    if (isObject(functionCall)) {
      const id = textIn(functionCall.id) || undefined;
      const [name, args] = [textIn(functionCall.name), JSON.stringify(functionCall.args ?? {})];
      writer.call(writer.newPart(), { id, name, args, data: id ? { ...data, id } : data });
    } else if (isObject(inlineData)) {
      const mime = textIn(inlineData.mimeType);
      if (!part.thought && mime.startsWith("image/"))
        writer.image(mime, textIn(inlineData.data), data);
    } else if (part.text || data) {
      writer.append(part.thought ? "reasoning" : "text", textIn(part.text), data);
      // A part has room for one signature.
      if (data) writer.endPart();
    }
  }

  return {
    read(chunk) {
      const [candidate = {}] = objectsIn(chunk.candidates);
      for (const part of objectsIn(objectIn(candidate.content).parts)) readPart(part);

      const usage = objectIn(chunk.usageMetadata);
      const count = (name: string): number => numberIn(usage[`${name}TokenCount`]) ?? 0;
      if (count("prompt") > 0)
        writer.usage = {
          input: count("prompt"),
          output: count("candidates") + count("thoughts"),
          cacheRead: numberIn(usage.cachedContentTokenCount),
        };

      const reason = textIn(candidate.finishReason);
      if (objectIn(chunk.promptFeedback).blockReason || REFUSALS.test(reason))
        writer.reason = "refusal";
      else if (reason) writer.reason = reason === "MAX_TOKENS" ? "length" : "stop";
      writer.complete = writer.reason !== undefined;
      if (chunk.error) writer.error = chunk;
      else if (FAULTS.test(reason)) writer.error = { message: candidate.finishMessage ?? reason };
    },
  };
}
