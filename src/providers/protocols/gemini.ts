import type {
  Content,
  Part as GenaiPart,
  GenerateContentConfig,
  GenerationConfig,
  ThinkingConfig,
  Tool,
  ToolConfig,
} from "@google/genai";
import { isObject } from "../../lib";
import type { RequestFile, RequestImage } from "../contract";
import { readGeminiChunks } from "../replies/gemini-reader";
import { textIn } from "../requests/wire";
import type { Adapter, Outgoing } from "./adapter";
import {
  addBlocks,
  type AssistantTurn,
  forcedTool,
  isOwn,
  ownData,
  resultText,
  withImagesAfterResults,
} from "./history";
import { portableSchema } from "./tool-schema";

/** Google's generateContent. */
export const adapter: Adapter = {
  path: (modelId) =>
    `models/${encodeURIComponent(modelId.replace(/^models\//, ""))}:streamGenerateContent?alt=sse`,
  body,
  concessions: {
    "thinking-form": /thinking[ _]?level/i,
    "reasoning-summary": /thinking|include_?thoughts/i,
    "reasoning-echo": /thought[ _]?signature|tool_?(call|response)\b/i,
    "system-role": /(developer|system) instruction is not/i,
    "result-images": /multimodal function response|function_?response.{0,20}parts/i,
  },
  reader: readGeminiChunks,
};

/** Google's stand-in for the signature of a call that another model made. */
const NO_SIGNATURE = "skip_thought_signature_validator";
const BUDGET_TOKENS = { minimal: 512, low: 2048, medium: 8192, high: 24_576 };

/** The SDK's type with its enums as the strings that they are on the wire, so that none of its code is needed. */
type Wire<T> = T extends string
  ? `${T}`
  : T extends object
    ? { [Key in keyof T]: Wire<T[Key]> }
    : T;
type WirePart = Wire<GenaiPart>;

/** The SDK has no type for the body itself, which it assembles from these. */
type Body = Wire<
  Pick<GenerateContentConfig, "continuationToken"> & {
    systemInstruction?: Content;
    contents: Content[];
    tools?: Tool[];
    toolConfig?: ToolConfig;
    generationConfig: GenerationConfig;
  }
>;

function body(request: Outgoing): Body {
  const { params, system } = request;
  const forced = forcedTool(request);
  const functionDeclarations = request.tools.map(({ name, description, parameters }) => ({
    name,
    description,
    parametersJsonSchema: portableSchema(parameters),
  }));
  const tools: Wire<Tool>[] = functionDeclarations.length > 0 ? [{ functionDeclarations }] : [];
  if (request.searchTool) tools.push({ googleSearch: {} });
  const toolConfig: Wire<ToolConfig> = {
    functionCallingConfig: forced ? { mode: "ANY", allowedFunctionNames: [forced] } : undefined,
    includeServerSideToolInvocations: request.searchTool ? true : undefined,
  };
  return {
    systemInstruction: system.trim() ? { parts: [{ text: system }] } : undefined,
    contents: contentsOf(request),
    continuationToken: request.resumeToken,
    tools: tools.length > 0 ? tools : undefined,
    toolConfig: forced || request.searchTool ? toolConfig : undefined,
    generationConfig: {
      temperature: params.temperature,
      topP: params.topP,
      maxOutputTokens: params.maxOutputTokens,
      thinkingConfig: thinkingConfig(request),
    },
  };
}

/** Gemini 2.5 takes a token budget, and later models take a level. */
function thinkingConfig({ params, listed, conceded }: Outgoing): Wire<ThinkingConfig> | undefined {
  const effort = params.reasoningEffort;
  if (effort === "none") return { thinkingBudget: 0 };
  if (!effort)
    return listed.reasoning && !conceded.has("reasoning-summary")
      ? { includeThoughts: true }
      : undefined;
  const level = effort === "xhigh" || effort === "max" ? "high" : effort;
  return listed.id.includes("gemini-2") || conceded.has("thinking-form")
    ? { includeThoughts: true, thinkingBudget: BUDGET_TOKENS[level] }
    : { includeThoughts: true, thinkingLevel: level.toUpperCase() as Uppercase<typeof level> };
}

function inline({ mime, base64 }: RequestImage | RequestFile): Pick<GenaiPart, "inlineData"> {
  return { inlineData: { mimeType: mime, data: base64 } };
}

function contentsOf(request: Outgoing): Wire<Content>[] {
  const contents: { role: "user" | "model"; blocks: WirePart[] }[] = [];
  // Only from Gemini 3 may a function's response hold images.
  const isEarly =
    /gemini-[12]|gemma/.test(request.listed.id) || request.conceded.has("result-images");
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
): { parts: WirePart[]; responses: WirePart[] } {
  const parts: WirePart[] = [];
  const responses: WirePart[] = [];
  for (const part of turn.parts) {
    const data = ownData(part, own);
    const [thoughtSignature, id] = [data.thoughtSignature, data.id].map(
      (value) => textIn(value) || undefined,
    );
    if (isObject(data.part)) {
      parts.push(data.part);
    } else if (part.type === "call") {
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
