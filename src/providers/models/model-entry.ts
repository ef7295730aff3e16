import type { JsonObject } from "../../lib";
import { numberIn, objectIn, textIn } from "../requests/wire";
import type { ListedModel } from "./model-settings";

/** OpenAI-style lists say nothing of what a model is for, so its id has to tell. */
const OTHER_PURPOSE =
  /embed|rerank|whisper|transcribe|\btts\b|orpheus|moderation|prompt-guard|dall-e|gpt-image|realtime|\bsora\b|^(babbage|davinci)-/i;

/** One entry of a model list, by the field names of any of the providers. Undefined if it has no id. */
export function readModelEntry(entry: JsonObject): ListedModel | undefined {
  const id = textIn(entry.id) || textIn(entry.name).replace(/^models\//, "");
  if (!id) return undefined;
  const can = objectIn(entry.capabilities);
  const { input_modalities: inputs, output_modalities: outputs } = objectIn(entry.architecture);
  const pricing = objectIn(entry.pricing);
  const forChat =
    flag(can.completion_chat) ??
    holds(outputs, "text") ??
    (holds(entry.supportedGenerationMethods, "generateContent") !== false &&
      !OTHER_PURPOSE.test(id));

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
        objectIn(entry.meta).n_ctx,
    ),
    maxOutputTokens: positive(
      entry.max_tokens ??
        entry.max_completion_tokens ??
        entry.outputTokenLimit ??
        objectIn(entry.top_provider).max_completion_tokens,
    ),
    inputUsdPerMillion: perMillion(pricing.prompt),
    outputUsdPerMillion: perMillion(pricing.completion),
    vision: flag(can.vision ?? can.image_input) ?? holds(inputs, "image"),
    tools: flag(can.function_calling) ?? holds(entry.supported_parameters, "tools"),
    reasoning:
      flag(can.reasoning ?? can.thinking ?? entry.thinking) ??
      holds(entry.supported_parameters, "reasoning"),
    adaptiveThinking: flag(objectIn(objectIn(can.thinking).types).adaptive),
    notForChat: forChat ? undefined : true,
  };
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
