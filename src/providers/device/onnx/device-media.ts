import type { Remote } from "comlink";
import { type Failure, phrase } from "../../../domain";
import { fail, ok, type Result } from "../../../lib";
import type { Store } from "../../../store";
import { failureOf } from "../failures";
import { type ResidentWorker, residentWorker } from "../resident-worker";
import { runtimeFor } from "../runtimes";
import { readyModel } from "../stored-models";
import type { OnnxApi, OnnxJob } from "./onnx-worker";
import { SAMPLE_RATE } from "./sound";

type Use = "embedding" | "dictation";

const STOPPED: Failure = { kind: "other", message: phrase("turn.request-stopped") };
const NOT_SOUND: Failure = { kind: "other", message: phrase("device.not-sound") };

/** Embeddings and transcripts from the models on this device, by their ids. */
export interface DeviceMedia {
  embed(
    id: string,
    texts: readonly string[],
    signal: AbortSignal,
  ): Promise<Result<Float32Array[], Failure>>;
  transcribe(id: string, audio: Blob, signal?: AbortSignal): Promise<Result<string, Failure>>;
}

export function createDeviceMedia(store: Store): DeviceMedia {
  const runtime = runtimeFor("embedding");
  const workers: Record<Use, ResidentWorker<OnnxApi>> = {
    embedding: residentWorker("embedding", runtime.worker),
    dictation: residentWorker("dictation", runtime.worker),
  };

  async function run<T>(
    use: Use,
    id: string,
    signal: AbortSignal,
    work: (api: Remote<OnnxApi>, job: OnnxJob) => Promise<T>,
  ): Promise<Result<T, Failure>> {
    const model = await readyModel(store, id, use);
    if (!model.ok) return model;
    const result = await workers[use]
      .use(id, signal, (api) => work(api, { runtime, model: model.value }))
      .then(ok, (error: unknown) => fail(failureOf(error, model.value)));
    return signal.aborted ? fail(STOPPED) : result;
  }

  return {
    embed: (id, texts, signal) => run("embedding", id, signal, (api, job) => api.embed(job, texts)),

    async transcribe(id, audio, signal = new AbortController().signal) {
      const samples = await decode(audio);
      if (!samples) return fail(NOT_SOUND);
      return run("dictation", id, signal, (api, job) => api.transcribe(job, samples));
    },
  };
}

/** One channel at Whisper's rate. A worker has no decoder. */
async function decode(audio: Blob): Promise<Float32Array | undefined> {
  const sound = await new OfflineAudioContext(1, 1, SAMPLE_RATE)
    .decodeAudioData(await audio.arrayBuffer())
    .catch(() => undefined);
  if (!sound) return undefined;
  const left = sound.getChannelData(0);
  if (sound.numberOfChannels === 1) return left;
  const right = sound.getChannelData(1);
  return left.map((sample, at) => (sample + (right[at] ?? 0)) / 2);
}
