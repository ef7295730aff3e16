import type { Hardware } from "./hardware";
import type { DeviceModel } from "./stored-models";

/** A model that the app offers. Its exact size and hashes come from the hub, once the user has clicked. */
export interface Offer {
  name: string;
  use: DeviceModel["use"];
  repository: string;
  paths: string[];
  aboutBytes: number;
  licence: string;
  note: string;
}

const qwen = (size: string, aboutBytes: number, note: string): Offer => ({
  name: `Qwen3.5 ${size}`,
  use: "chat",
  repository: `unsloth/Qwen3.5-${size}-GGUF`,
  paths: [`Qwen3.5-${size}-Q4_K_M.gguf`],
  aboutBytes,
  licence: "Apache 2.0",
  note,
});

const TOKENIZER = ["tokenizer.json", "tokenizer_config.json"];

const whisper = (size: string, aboutBytes: number, note: string): Offer => ({
  name: `Whisper ${size}`,
  use: "dictation",
  repository: `Xenova/whisper-${size}`,
  paths: [
    ...TOKENIZER,
    "config.json",
    "generation_config.json",
    // Quantised, the encoder mishears most of a sentence. The decoder loses little.
    "onnx/encoder_model.onnx",
    "onnx/decoder_model_merged_quantized.onnx",
  ],
  aboutBytes,
  licence: "Apache 2.0",
  note,
});

const SMALL = qwen("0.8B", 533e6, "For short, simple requests. It often gets facts wrong.");
const MEDIUM = qwen("2B", 1.28e9, "Rewrites, sums up and makes simple tool calls.");
const LARGE = qwen("4B", 2.74e9, "The ablest of these. It needs a GPU and plenty of memory.");

export const OFFERS: readonly Offer[] = [
  SMALL,
  MEDIUM,
  LARGE,
  {
    name: "all-MiniLM-L6-v2",
    use: "embedding",
    repository: "Xenova/all-MiniLM-L6-v2",
    paths: [...TOKENIZER, "onnx/model_quantized.onnx"],
    aboutBytes: 23.7e6,
    licence: "Apache 2.0",
    note: "Made for English.",
  },
  whisper("tiny", 66.4e6, "Quick, and fair with clear English."),
  whisper("base", 139e6, "Slower, and better with accents and other languages."),
];

/** The largest chat model that should run at a bearable speed. Without a GPU, that is the smallest. */
export function suggestedFor({ hasGpu, isPhone, memoryGb = 8 }: Hardware): Offer {
  if (!hasGpu || isPhone || memoryGb < 8) return SMALL;
  return memoryGb >= 16 ? LARGE : MEDIUM;
}

export function isOfferOf({ repository, paths }: Offer, model: DeviceModel): boolean {
  return (
    model.repository === repository &&
    model.files.every(({ name }) => paths.some((path) => path.endsWith(name)))
  );
}
