import { type Failure, phrase } from "../../domain";
import { messageOf, MISSING_PART } from "../../lib";
import { NO_FILES, NO_RUNTIME, OUT_OF_MEMORY } from "./model-fault";
import { absent, type DeviceModel } from "./stored-models";

const DETAIL_CHARS = 400;

/** What the user is told of whatever a model's worker threw. */
export function failureOf(error: unknown, { name }: DeviceModel): Failure {
  const words = messageOf(error);
  const detail = words.slice(0, DETAIL_CHARS);
  if (words === NO_FILES) return absent(name);
  if (words === NO_RUNTIME || words === MISSING_PART)
    return {
      kind: "other",
      message: phrase("device.no-runtime"),
      fix: phrase("network.reconnect"),
    };
  return OUT_OF_MEMORY.test(words)
    ? {
        kind: "device",
        message: phrase("device.no-memory", { name }),
        detail,
        fix: phrase("device.use-less"),
      }
    : { kind: "device", message: phrase("device.failed", { name }), detail };
}
