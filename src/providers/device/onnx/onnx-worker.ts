// Runs one embedding model or one Whisper with ONNX Runtime.
import { env } from "onnxruntime-web/wasm";
import { serve } from "../../../lib";
import { threadCount } from "../hardware";
import { fetchRuntimeFile, type Runtime } from "../model-fault";
import { openFiles } from "../storage/model-folder";
import type { DeviceModel } from "../stored-models";
import { type Embed, loadEmbedder } from "./sentence-vectors";
import { breathe, type ModelFiles, modelFiles } from "./session";
import { windowsOf } from "./sound";
import { type Hear, loadWhisper } from "./whisper";

export interface OnnxJob {
  runtime: Runtime;
  model: DeviceModel;
}

let embedder: Promise<Embed> | undefined;
let whisper: Promise<Hear> | undefined;
let stopped = new AbortController();

async function open({ runtime, model }: OnnxJob): Promise<ModelFiles> {
  env.wasm.wasmBinary = await (await fetchRuntimeFile(runtime.wasm)).arrayBuffer();
  env.wasm.wasmPaths = { mjs: runtime.glue, wasm: runtime.wasm };
  env.wasm.numThreads = threadCount();
  return modelFiles(await openFiles(model));
}

/** The results for all the items or, after a stop, for the first few. */
async function inTurn<Item, T>(
  items: readonly Item[],
  work: (item: Item, signal: AbortSignal) => Promise<T>,
): Promise<T[]> {
  const { signal } = (stopped = new AbortController());
  const results: T[] = [];
  for (const item of items) {
    await breathe();
    if (signal.aborted) break;
    results.push(await work(item, signal));
  }
  return results;
}

const api = {
  embed: (job: OnnxJob, texts: readonly string[]): Promise<Float32Array[]> =>
    inTurn(texts, async (text) => (await (embedder ??= open(job).then(loadEmbedder)))(text)),

  /** `samples` are of one channel, at `SAMPLE_RATE`. */
  async transcribe(job: OnnxJob, samples: Float32Array): Promise<string> {
    const pieces = await inTurn(windowsOf(samples), async (window, signal) =>
      (await (whisper ??= open(job).then(loadWhisper)))(window, signal),
    );
    return pieces.filter(Boolean).join(" ");
  },
  stop: (): void => stopped.abort(),
};
export type OnnxApi = typeof api;

serve(api);
