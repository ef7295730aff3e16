import { EFFORTS } from "../../domain";
import type { JsonObject } from "../../lib";
import type { Purpose } from "../media/choices";
import { numberIn, objectIn, objectsIn, textIn, textsIn } from "../requests/wire";
import type { Connection } from "../setup/connection";
import type { ListedModel } from "./model-settings";

/** Where a list says nothing of what a model is for, its id has to tell. */
const OTHER_PURPOSE =
  /embed|minilm|rerank|whisper|transcribe|\btts\b|orpheus|moderation|prompt-guard|dall-e|gpt-image|realtime|\bsora\b|^(babbage|davinci)-|gpt-audio|-audio-preview|^gpt-3\.5-turbo-instruct|grok-.*(image|video)|\blyria-/i;

/** By preset, or by preset and protocol: listed models that the chat endpoint refuses. */
const REFUSED_IDS: Record<string, RegExp> = {
  "openai openai-responses": /-search-|^gpt-3\.5-turbo-16k/,
  "openai openai-chat": /-pro\b|codex|deep-research/,
  gemini: /omni|computer-use|^antigravity|^deep-research/,
  // The last two only merge code, in one turn of a fixed form.
  openrouter: /:batch$|^morph\/|^relace\/relace-apply/,
};

/** Together's word for each purpose but chat. */
const OTHER_TYPES = [
  "language",
  "image",
  "video",
  "audio",
  "transcribe",
  "embedding",
  "rerank",
  "moderation",
];

/** One entry of a model list, by the field names of any of the providers. Undefined if it has no id. */
export function readModelEntry(
  entry: JsonObject,
  { preset, protocol }: Pick<Connection, "preset" | "protocol">,
): ListedModel | undefined {
  const id = textIn(entry.id) || textIn(entry.name).replace(/^models\//, "");
  if (!id) return undefined;
  const can = objectIn(entry.capabilities);
  const { input_modalities: inputs, output_modalities: outputs } = objectIn(
    entry.architecture ?? entry,
  );
  const features = entry.supported_parameters ?? entry.supported_features;
  // Hugging Face lists the hosts of each model, and routes to one of them.
  const hosts = objectsIn(entry.providers);
  const pricing = objectIn(entry.pricing);
  const retired = isRetired(entry);
  const refusedIds = REFUSED_IDS[`${preset?.id} ${protocol}`] ?? REFUSED_IDS[preset?.id ?? ""];
  const forChat =
    flag(can.completion_chat) ??
    ![
      flag(entry.supports_chat),
      holds(outputs, "text"),
      holds(entry.supportedGenerationMethods, "generateContent"),
      !OTHER_TYPES.includes(textIn(entry.type)) && !OTHER_PURPOSE.test(id) && !refusedIds?.test(id),
    ].includes(false);
  const isTextOnly =
    holds(entry.capabilities, "multimodal") === false &&
    holds(entry.capabilities, "vision") === false &&
    entry.owned_by === "llamacpp";

  return {
    id,
    // Mistral's `name` is that of the model behind an alias, which would make several look alike.
    name:
      textIn(entry.display_name ?? entry.displayName ?? (entry.pricing && entry.name)) || undefined,
    contextTokens: positive(
      entry.context_length ??
        entry.context_window ??
        entry.max_context_length ??
        entry.max_model_len ??
        entry.max_input_tokens ??
        entry.inputTokenLimit ??
        objectIn(entry.meta).n_ctx ??
        hosts[0]?.context_length,
    ),
    maxOutputTokens: positive(
      entry.max_tokens ??
        entry.max_completion_tokens ??
        entry.outputTokenLimit ??
        objectIn(entry.top_provider).max_completion_tokens,
    ),
    inputUsdPerMillion: perMillion(pricing.prompt) ?? positive(pricing.input),
    outputUsdPerMillion: perMillion(pricing.completion) ?? positive(pricing.output),
    vision: isTextOnly
      ? false
      : (flag(
          can.vision ?? can.image_input ?? entry.supports_image_input ?? entry.supports_image_in,
        ) ?? holds(inputs, "image")),
    pdf: flag(can.pdf_input) ?? holds(inputs, "file"),
    audio: flag(can.audio) ?? holds(inputs, "audio"),
    tools:
      flag(can.function_calling ?? entry.supports_tools) ??
      holds(features, "tools") ??
      (hosts.some((host) => host.supports_tools) || undefined),
    webSearch: flag(objectIn(can.server_tools).web_search),
    reasoning:
      flag(can.reasoning ?? can.thinking ?? entry.thinking ?? entry.supports_reasoning) ??
      holds(features, "reasoning"),
    efforts: effortsOf(id, entry),
    adaptiveThinking: flag(objectIn(objectIn(can.thinking).types).adaptive),
    notForChat: forChat && !retired ? undefined : true,
    purpose: retired || can.audio_transcription_realtime ? "nothing" : purposeOf(entry, outputs),
  };
}

function isRetired(entry: JsonObject): boolean {
  const date = Date.parse(
    textIn(entry.shutdown_date ?? entry.expiration_date ?? entry.deprecation),
  );
  return date <= Date.now() || entry.lifecycle === "retired" || entry.active === false;
}

function purposeOf({ capabilities, type }: JsonObject, outputs: unknown): Purpose | undefined {
  const can = objectIn(capabilities);
  if (can.audio_transcription || holds(outputs, "transcription") || type === "transcribe")
    return "dictation";
  if (can.audio_speech || holds(outputs, "speech") || type === "audio") return "speech";
  return type === "image" || type === "embedding" ? type : undefined;
}

/** From OpenRouter's list or Anthropic's. A model that takes a budget of tokens takes every effort. */
function effortsOf(id: string, entry: JsonObject): string[] | undefined {
  const { supported_efforts: named, mandatory } = objectIn(entry.reasoning);
  const { effort, thinking } = objectIn(entry.capabilities);
  const types = objectIn(objectIn(thinking).types);
  const levels = flag(types.adaptive)
    ? EFFORTS.filter((level) => flag(objectIn(effort)[level]))
    : textsIn(named);
  // Anthropic's lists have not always said whether thinking can be switched off.
  const alwaysThinks = flag(mandatory) ?? !(flag(types.disabled) ?? !/fable|mythos/.test(id));
  if (levels.length === 0) return mandatory ? EFFORTS.slice(1) : undefined;
  return EFFORTS.filter((level) => (level === "none" ? !alwaysThinks : levels.includes(level)));
}

/** A boolean, or Anthropic's `{ supported }`. */
function flag(value: unknown): boolean | undefined {
  const stated = objectIn(value).supported ?? value;
  return typeof stated === "boolean" ? stated : undefined;
}

function holds(list: unknown, item: string): boolean | undefined {
  return Array.isArray(list) ? list.includes(item) : undefined;
}

function positive(value: unknown): number | undefined {
  const number = numberIn(value);
  return number && number > 0 ? number : undefined;
}

/** OpenRouter gives dollars per token as a string, and -1 where the price varies. */
function perMillion(perToken: unknown): number | undefined {
  const price = Number.parseFloat(textIn(perToken));
  return price >= 0 ? Number((price * 1e6).toPrecision(6)) : undefined;
}
