import { type Failure, phrase, splitModelRef } from "../../../domain";
import { callback, type JsonObject } from "../../../lib";
import type { Store } from "../../../store";
import type { StreamEvent, StreamFunction } from "../../contract";
import { readChatChunks } from "../../replies/openai-chat-reader";
import { ReplyWriter } from "../../replies/reply-writer";
import { mergeParams } from "../../requests/request-body";
import { numberIn, objectIn } from "../../requests/wire";
import { failureOf } from "../failures";
import { deviceParams } from "../provider";
import { residentWorker } from "../resident-worker";
import { runtimeFor } from "../runtimes";
import { contextOf, type DeviceModel, readyModel } from "../stored-models";
import { asCall, chatBody, toolToForce } from "./chat-body";
import type { LlamaApi } from "./llama-worker";

/** Streams from a chat model on this device. Its requests take turns, also across tabs. */
export function createDeviceStream(store: Store): StreamFunction {
  const runtime = runtimeFor("chat");
  const worker = residentWorker<LlamaApi>("chat", runtime.worker);

  return async function* (request, signal): AsyncGenerator<StreamEvent, void, void> {
    const found = await readyModel(store, splitModelRef(request.model).modelId, "chat");
    if (!found.ok) return yield { type: "failed", failure: found.error };
    const model = found.value;
    const params = mergeParams((await store.read.setting(deviceParams))[model.id], request.params);
    const body = chatBody({ ...request, params }, model);
    const job = { runtime, model, contextTokens: contextOf(model), body };
    const forced = toolToForce(request);
    const writer = new ReplyWriter();
    const reader = readChatChunks(writer, {});

    const due: StreamEvent[] = [{ type: "preparing" }];
    let ending: { failure?: Failure } | undefined;
    let wake = (): void => undefined;
    function take(chunk: JsonObject): void {
      const { total, cache = 0, processed = 0 } = progressIn(chunk);
      if (total) due.push({ type: "preparing", read: (processed - cache) / (total - cache) });
      reader.read(forced ? asCall(chunk, forced) : chunk);
      due.push(...writer.take());
      wake();
    }

    // It also ends the work if the caller stops reading.
    const left = new AbortController();
    const stop = AbortSignal.any([signal, left.signal]);
    stop.addEventListener("abort", () => wake());
    void worker
      .use(`${model.id} ${job.contextTokens}`, stop, (api) =>
        api.answer(job, callback(take as (chunk: object) => void)),
      )
      .then(
        (refusal) => (refusal === undefined ? undefined : refusalOf(refusal, model)),
        (error: unknown) => failureOf(error, model),
      )
      .then((failure) => ((ending = { failure }), wake()));

    try {
      while (!signal.aborted && (due.length > 0 || !ending)) {
        const next = due.shift();
        if (next) yield next;
        else await new Promise<void>((resolve) => (wake = resolve));
      }
    } finally {
      left.abort();
    }
    if (signal.aborted) return yield { type: "stopped" };
    reader.end?.();
    yield* writer.take();
    if (writer.usage) yield { type: "usage", usage: { ...writer.usage, costUsd: 0 } };
    yield ending?.failure
      ? { type: "failed", failure: ending.failure }
      : { type: "done", finish: writer.finish };
  };
}

function progressIn(
  chunk: JsonObject,
): Record<"total" | "cache" | "processed", number | undefined> {
  const { total, cache, processed } = objectIn(chunk.prompt_progress);
  return { total: numberIn(total), cache: numberIn(cache), processed: numberIn(processed) };
}

function refusalOf(detail: string, model: DeviceModel): Failure {
  if (!/context size/i.test(detail)) return failureOf(detail, model);
  return {
    kind: "context-too-long",
    message: phrase("provider.context-too-long"),
    detail,
    fix: phrase("device.more-context"),
  };
}
