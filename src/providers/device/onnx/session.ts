import { Tokenizer } from "@huggingface/tokenizers";
import { InferenceSession, Tensor } from "onnxruntime-web/wasm";

/** Reads a model's files by their names. */
export interface ModelFiles {
  json<T>(name: string): Promise<T>;
  session(name: string): Promise<InferenceSession>;
  tokenizer(): Promise<TextTokens>;
}

export interface TextTokens {
  encode(text: string): { ids: number[] };
  decode(ids: number[], options: { skip_special_tokens: boolean }): string;
}

export function modelFiles(files: readonly File[]): ModelFiles {
  function named(name: string): File {
    const file = files.find((each) => each.name === name);
    if (!file) throw new Error(`The model has no ${name}`);
    return file;
  }
  const json = async <T>(name: string): Promise<T> => JSON.parse(await named(name).text()) as T;
  return {
    json,
    session: async (name) =>
      InferenceSession.create(await named(name).arrayBuffer(), { logSeverityLevel: 3 }),
    tokenizer: async () =>
      new Tokenizer(
        await json<object>("tokenizer.json"),
        await json<object>("tokenizer_config.json"),
      ),
  };
}

/** A batch of one. */
export function tokenRow(ids: readonly number[]): Tensor {
  return new Tensor("int64", BigInt64Array.from(ids, BigInt), [1, ids.length]);
}

export function outputOf(outputs: InferenceSession.ReturnType, name: string): Tensor {
  const tensor = outputs[name];
  if (!tensor) throw new Error(`The model gave no ${name}`);
  return tensor;
}

/** Lets the worker hear of a stop. Unlike a timer, a message is not slowed in a hidden tab. */
export function breathe(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => (port1.close(), resolve());
    port2.postMessage(0);
  });
}
