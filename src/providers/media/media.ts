import { type Failure, type ModelRef, phrase, splitModelRef } from "../../domain";
import { presetOf } from "../../domain/site/presets";
import {
  fail,
  fromBase64,
  isObject,
  type JsonObject,
  ok,
  once,
  parseJson,
  type Result,
} from "../../lib";
import { isOnDevice } from "../device/provider";
import { providerFetch } from "../requests/http";
import { type ProviderSources, usableProvider } from "../setup/provider-list";
import { BROWSER, dictationChoice, imageModel, mediaProviders, modelsFor, OFF } from "./choices";
import { embed } from "./embeddings";
import { playable, speechFields } from "./speech-formats";

/** Images, speech and embeddings, through a provider's other endpoints. */
export interface Media {
  embed(
    model: ModelRef,
    texts: readonly string[],
    signal: AbortSignal,
  ): Promise<Result<Float32Array[], Failure>>;
  generateImage(prompt: string, signal: AbortSignal): Promise<Result<File, Failure>>;
  transcribe(model: ModelRef, audio: Blob, signal?: AbortSignal): Promise<Result<string, Failure>>;
  /** The model that transcribes attachments for a chat model: the one for dictation, else one of the same provider. */
  transcriberFor(chatModel: ModelRef): Promise<ModelRef | undefined>;
  speak(
    model: ModelRef,
    voice: string,
    text: string,
    signal: AbortSignal,
  ): Promise<Result<Blob, Failure>>;
}

const NO_IMAGE_MODEL: Failure = {
  kind: "no-image-model",
  message: phrase("media.no-image-model"),
  fix: phrase("media.choose-image-model"),
};

const CUT_OFF: Failure = {
  kind: "cut-off",
  message: phrase("media.cut-off"),
  fix: phrase("turn.try-again"),
};

const NO_TRANSCRIPT: Failure = {
  kind: "other",
  message: phrase("media.no-transcript"),
  fix: phrase("media.check-dictation"),
};

export function createMedia(sources: ProviderSources): Media {
  const onDevice = once(async () =>
    (await import("../device/onnx/device-media")).createDeviceMedia(sources.store),
  );

  async function request(
    providerId: string,
    path: string,
    init: RequestInit,
  ): Promise<Result<Blob, Failure>> {
    const response = await providerFetch(sources, providerId, path, { ...init, method: "POST" });
    return response.ok ? response.value.blob().then(ok, () => fail(CUT_OFF)) : response;
  }

  function post(
    ref: ModelRef,
    path: string,
    fields: JsonObject,
    signal: AbortSignal,
  ): Promise<Result<Blob, Failure>> {
    const { providerId, modelId } = splitModelRef(ref);
    const headers = { "content-type": "application/json" };
    const body = JSON.stringify({ model: modelId, ...fields });
    return request(providerId, path, { headers, body, signal });
  }

  return {
    embed: async (model, texts, signal) =>
      isOnDevice(model)
        ? (await onDevice()).embed(splitModelRef(model).modelId, texts, signal)
        : embed(sources, model, texts, signal),

    async generateImage(prompt, signal) {
      const model = await imageModel(sources);
      if (!model) return fail(NO_IMAGE_MODEL);
      // OpenAI's gpt-image models always answer with bytes, and refuse to be asked for them.
      const format = model.includes("gpt-image") ? {} : { response_format: "b64_json" };
      const response = await post(model, "images/generations", { prompt, ...format }, signal);
      if (!response.ok) return response;
      const body = parseJson(await response.value.text());
      const image: unknown = isObject(body) && Array.isArray(body.data) ? body.data[0] : undefined;
      if (!isObject(image) || typeof image.b64_json !== "string")
        return fail({
          kind: "other",
          message: phrase("media.no-image"),
          fix: phrase("media.choose-b64-model"),
        });
      const bytes = fromBase64(image.b64_json);
      const subtype = bytes[0] === 0xff ? "jpeg" : bytes[0] === 0x52 ? "webp" : "png";
      return ok(new File([bytes], `image.${subtype}`, { type: `image/${subtype}` }));
    },

    async transcriberFor(chatModel) {
      const chosen = await sources.store.read.setting(dictationChoice);
      if (chosen !== BROWSER && chosen !== OFF) return chosen;
      const { providerId } = splitModelRef(chatModel);
      const provider = (await mediaProviders(sources)).find(({ id }) => id === providerId);
      const [found] = provider ? await modelsFor(sources, provider, "dictation") : [];
      return found && `${providerId}/${found}`;
    },

    async transcribe(ref, audio, signal) {
      const { providerId, modelId } = splitModelRef(ref);
      if (isOnDevice(ref)) return (await onDevice()).transcribe(modelId, audio, signal);
      const body = new FormData();
      body.set("model", modelId);
      body.set(
        "file",
        audio,
        `recording.${/mp4|m4a|ogg|wav|flac|mp3|mpeg/.exec(audio.type)?.[0].replace("mpeg", "mp3") ?? "webm"}`,
      );
      const response = await request(providerId, "audio/transcriptions", { body, signal });
      if (!response.ok) return response;
      const text = await response.value.text();
      const json = parseJson(text);
      if (isObject(json))
        return typeof json.text === "string" ? ok(json.text) : fail(NO_TRANSCRIPT);
      return response.value.type.includes("html") ? fail(NO_TRANSCRIPT) : ok(text);
    },

    async speak(model, voice, input, signal) {
      const provider = await usableProvider(sources, splitModelRef(model).providerId);
      if (!provider.ok) return provider;
      const fields = speechFields(presetOf(provider.value)?.id, model, voice);
      const response = await post(model, "audio/speech", { ...fields, input }, signal);
      return response.ok ? playable(response.value) : response;
    },
  };
}
