// Runs a chat model with llama.cpp. The library starts workers from blobs, which the page's policy
// forbids. This file is served without a policy, so it may.
import { type ChatCompletionParams, Wllama } from "@wllama/wllama";
import { messageOf, serve } from "../../../lib";
import { readHardware } from "../hardware";
import { fetchRuntimeFile, OUT_OF_MEMORY, type Runtime } from "../model-fault";
import { openFiles } from "../storage/model-folder";
import type { DeviceModel } from "../stored-models";

/** On the processor, a batch is small, as Stop and progress both wait for its end. */
const BATCH_TOKENS = { gpu: 512, processor: 32 };

export interface ChatJob {
  runtime: Runtime;
  model: DeviceModel;
  contextTokens: number;
  /** The JSON of a Chat Completions request. */
  body: string;
}

let loaded: Promise<Wllama> | undefined;
let stopped = new AbortController();
/** llama.cpp gives the cause of a failure only in its log. */
let logged: string[] = [];
let onCrash: (error: Error) => void = () => undefined;

function log(entry: unknown): void {
  // The library only logs the death of its own worker, and would wait for it for ever.
  if (entry instanceof Event) onCrash(new Error((entry as ErrorEvent).message || "It crashed."));
  else logged.push(messageOf(entry));
}

async function loadOn(
  place: keyof typeof BATCH_TOKENS,
  threads: number,
  { runtime, model, contextTokens }: ChatJob,
): Promise<Wllama> {
  // The inner worker's own requests might pass the offline copy by.
  const file = await fetchRuntimeFile(runtime.wasm);
  const wasm = URL.createObjectURL(new Blob([file], { type: "application/wasm" }));
  const code = runtime.glue && (await (await fetchRuntimeFile(runtime.glue)).text());
  const quiet = (): void => undefined;
  const logger = { debug: quiet, log: quiet, warn: quiet, error: log };
  const llama = new Wllama({ default: wasm }, { logger });
  // Left alone, it would take the older build from a CDN.
  llama.setCompat(code ? { wasm, worker: { code } } : null, "firefox_safari");
  try {
    await llama.loadModel(await openFiles(model), {
      n_ctx: contextTokens,
      n_threads: threads,
      n_gpu_layers: place === "gpu" ? undefined : 0,
      n_batch: BATCH_TOKENS[place],
      // Two caches share the context, so that a summary or a tool's question does not cost the chat its own.
      n_parallel: 2,
      cache_idle_slots: false,
      jinja: true,
      warmup: false,
    });
    if (!llama.getLoadedContextInfo().n_ctx) throw new Error("It could not be loaded.");
    return llama;
  } catch (error) {
    await llama.exit();
    throw error;
  }
}

async function load(job: ChatJob): Promise<Wllama> {
  const { hasGpu, threads } = await readHardware();
  const onProcessor = (): Promise<Wllama> => loadOn("processor", threads, job);
  return hasGpu ? loadOn("gpu", threads, job).catch(onProcessor) : onProcessor();
}

async function generate(
  job: ChatJob,
  onChunk: (chunk: object) => unknown,
  abortSignal: AbortSignal,
): Promise<void> {
  const llama = await (loaded ??= load(job));
  logged = [];
  let delivered: unknown;
  if (abortSignal.aborted) return;
  await llama.createChatCompletion({
    ...(JSON.parse(job.body) as ChatCompletionParams),
    stream: true,
    abortSignal,
    onData: (chunk) => void (delivered = onChunk(chunk)),
  });
  await delivered;
}

const api = {
  /**
   * Resolves once `onChunk` has had every chunk, or to llama.cpp's words if it refuses the request.
   * After it throws, this worker is of no more use.
   */
  async answer(job: ChatJob, onChunk: (chunk: object) => unknown): Promise<string | undefined> {
    const { signal } = (stopped = new AbortController());
    logged = [];
    try {
      const crashed = new Promise((_, reject) => (onCrash = reject));
      await Promise.race([generate(job, onChunk, signal), crashed]);
      return undefined;
    } catch (error) {
      const { name, type } = error as { name?: string; type?: string };
      if (name === "AbortError") return undefined;
      const lines = [...logged, messageOf(error)];
      const shortage = lines.find((line) => OUT_OF_MEMORY.test(line));
      if (type === "inference_error" && !shortage) return messageOf(error);
      throw new Error(shortage ?? lines[0], { cause: error });
    }
  },
  stop: (): void => stopped.abort(),
};
export type LlamaApi = typeof api;

serve(api);
