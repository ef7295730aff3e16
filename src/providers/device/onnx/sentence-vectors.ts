import { type ModelFiles, outputOf, tokenRow } from "./session";

/** The length that the model was made for. */
const MOST_TOKENS = 256;

export type Embed = (text: string) => Promise<Float32Array>;

/** A sentence-transformers model: a text's vector is the mean of those of its tokens. */
export async function loadEmbedder(files: ModelFiles): Promise<Embed> {
  const tokenizer = await files.tokenizer();
  const session = await files.session("model_quantized.onnx");

  // One text at a time: a batch would be padded, and its texts would share one scale of quantisation.
  return async (text) => {
    const { ids } = tokenizer.encode(text);
    ids.splice(MOST_TOKENS - 1, ids.length - MOST_TOKENS);
    const outputs = await session.run({
      input_ids: tokenRow(ids),
      attention_mask: tokenRow(ids.map(() => 1)),
      token_type_ids: tokenRow(ids.map(() => 0)),
    });
    const states = outputOf(outputs, "last_hidden_state").data as Float32Array;
    const width = states.length / ids.length;
    return Float32Array.from({ length: width }, (_, column) => {
      let sum = 0;
      for (let at = column; at < states.length; at += width) sum += states[at] ?? 0;
      return sum / ids.length;
    });
  };
}
