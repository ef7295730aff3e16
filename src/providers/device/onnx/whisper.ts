import { Tensor } from "onnxruntime-web/wasm";
import { breathe, type ModelFiles, outputOf, tokenRow } from "./session";
import { FRAMES, logMel } from "./sound";

interface Shape {
  d_model: number;
  decoder_attention_heads: number;
  num_mel_bins: number;
  max_target_positions: number;
}

interface SpecialTokens {
  decoder_start_token_id: number;
  eos_token_id: number;
  no_timestamps_token_id: number;
  lang_to_id: Record<string, number>;
  task_to_id: { transcribe: number };
  suppress_tokens: number[];
}

/** Whisper can fall into a loop. It is ended when a phrase has come this often in a row, filling this many tokens. */
const [MOST_REPEATS, LOOP_TOKENS] = [4, 24];

/** Gives the words in at most 30 seconds of sound. */
export type Hear = (window: Float32Array, signal: AbortSignal) => Promise<string>;

/** How many tokens at the end only repeat what came before them, if they form a loop. */
function loopedTokens(tokens: readonly number[]): number {
  for (let period = 1; period * MOST_REPEATS <= tokens.length; period++) {
    const length = Math.max(LOOP_TOKENS, period * MOST_REPEATS);
    const end = tokens.slice(-length);
    if (end.length === length && end.every((token, at) => token === end[at % period]))
      return length - period;
  }
  return 0;
}

function likeliest(scores: Float32Array, among: readonly number[]): number {
  return among.reduce((best, id) => ((scores[id] ?? 0) > (scores[best] ?? 0) ? id : best));
}

/** Decodes greedily, in the language that it takes each window to be in. */
export async function loadWhisper(files: ModelFiles): Promise<Hear> {
  const shape = await files.json<Shape>("config.json");
  const special = await files.json<SpecialTokens>("generation_config.json");
  const tokenizer = await files.tokenizer();
  const encoder = await files.session("encoder_model.onnx");
  const decoder = await files.session("decoder_model_merged_quantized.onnx");

  const heads = shape.decoder_attention_heads;
  const nothingYet = new Tensor("float32", [], [1, heads, 0, shape.d_model / heads]);
  const cacheNames = decoder.inputNames.filter((name) => name.startsWith("past_key_values."));
  const suppressed = new Set(special.suppress_tokens);
  const speakable = Array.from({ length: special.eos_token_id + 1 }, (_, id) => id).filter(
    (id) => !suppressed.has(id),
  );

  /** A function that takes the next token, and gives the scores of the one after. */
  function startDecoding(heard: Tensor): (token: number) => Promise<Float32Array> {
    const cache = Object.fromEntries<Tensor>(cacheNames.map((name) => [name, nothingYet]));
    let isFirst = true;
    return async (token) => {
      const outputs = await decoder.run({
        ...cache,
        input_ids: tokenRow([token]),
        encoder_hidden_states: heard,
        use_cache_branch: new Tensor("bool", [!isFirst]),
      });
      // What it keeps of the sound is given only by the first step.
      for (const name of cacheNames)
        if (isFirst || name.includes(".decoder."))
          cache[name] = outputOf(outputs, name.replace("past_key_values", "present"));
      isFirst = false;
      return outputOf(outputs, "logits").data as Float32Array;
    };
  }

  return async (window, signal) => {
    const bands = shape.num_mel_bins;
    const features = new Tensor("float32", logMel(window, bands), [1, bands, FRAMES]);
    const next = startDecoding(
      outputOf(await encoder.run({ input_features: features }), "last_hidden_state"),
    );
    const languages = Object.values(special.lang_to_id);
    await next(likeliest(await next(special.decoder_start_token_id), languages));
    await next(special.task_to_id.transcribe);

    const said: number[] = [];
    let token = special.no_timestamps_token_id;
    while (said.length < shape.max_target_positions / 2 && !loopedTokens(said) && !signal.aborted) {
      token = likeliest(await next(token), speakable);
      if (token === special.eos_token_id) break;
      said.push(token);
      await breathe();
    }
    said.length -= loopedTokens(said);
    return said.length > 0 ? tokenizer.decode(said, { skip_special_tokens: true }).trim() : "";
  };
}
