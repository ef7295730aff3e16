import { type Failure, type ModelRef, phrase } from "../../domain";
import { fail, fromBase64, type JsonObject, ok, parseJson, type Result } from "../../lib";
import { objectIn, textIn } from "../requests/wire";

/** The voice that the setting starts with, which is OpenAI's. */
const USUAL_VOICE = "alloy";
const PCM_RATE_HZ = 24_000;

const NO_SPEECH: Failure = {
  kind: "other",
  message: phrase("media.no-speech"),
  fix: phrase("provider.retry"),
};

/** The voice and the format, as the preset's endpoint names them. */
export function speechFields(
  presetId: string | undefined,
  model: ModelRef,
  voice: string,
): JsonObject {
  const voiceOr = (own: string): string => (voice === USUAL_VOICE ? own : voice);
  switch (presetId) {
    case "mistral":
      return { voice_id: voiceOr("en_paul_neutral"), response_format: "mp3" };
    case "openrouter":
      // Gemini's voices come only as raw samples.
      return { voice, response_format: model.includes("gemini") ? "pcm" : "mp3" };
    case "groq":
      return { voice, response_format: "wav" };
    default:
      return { voice };
  }
}

/** The reply as a browser can play it. Mistral wraps the audio in JSON, and raw samples need a header. */
export async function playable(reply: Blob): Promise<Result<Blob, Failure>> {
  if (/pcm|l16/i.test(reply.type))
    return ok(asWav(reply, Number(/rate=(\d+)/.exec(reply.type)?.[1] ?? PCM_RATE_HZ)));
  if (!reply.type.includes("json")) return ok(reply);
  const base64 = textIn(objectIn(parseJson(await reply.text())).audio_data);
  if (!/^[\w+/]+=*$/.test(base64)) return fail(NO_SPEECH);
  return ok(new Blob([fromBase64(base64)], { type: "audio/mpeg" }));
}

/** For 16-bit samples in one channel. */
function asWav(samples: Blob, rateHz: number): Blob {
  const sizes = (...numbers: number[]): Uint32Array<ArrayBuffer> => Uint32Array.from(numbers);
  const pair = (first: number, second: number): Uint16Array<ArrayBuffer> =>
    Uint16Array.of(first, second);
  const format = [sizes(16), pair(1, 1), sizes(rateHz, rateHz * 2), pair(2, 16)];
  return new Blob(
    ["RIFF", sizes(36 + samples.size), "WAVEfmt ", ...format, "data", sizes(samples.size), samples],
    { type: "audio/wav" },
  );
}
