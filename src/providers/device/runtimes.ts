// The files of each runtime. The service worker stores them only for a model that needs them.
import olderGlue from "@wllama/wllama-compat/wasm/wllama.js?url";
import olderWasm from "@wllama/wllama-compat/wasm/wllama.wasm?url";
import llamaWasm from "@wllama/wllama/esm/wasm/wllama.wasm?url";
import onnxGlue from "onnxruntime-web/ort-wasm-simd-threaded.mjs?url";
import onnxWasm from "onnxruntime-web/ort-wasm-simd-threaded.wasm?url";
import llamaWorker from "./chat/llama-worker?worker&url";
import { needsOlderBuild } from "./hardware";
import type { Runtime } from "./model-fault";
import onnxWorker from "./onnx/onnx-worker?worker&url";
import type { DeviceModel } from "./stored-models";

const absolute = (url: string): string => new URL(url, location.href).href;

function runtime(worker: string, wasm: string, glue?: string): Runtime {
  return { worker: absolute(worker), wasm: absolute(wasm), glue: glue && absolute(glue) };
}

export function runtimeFor(use: DeviceModel["use"]): Runtime {
  if (use !== "chat") return runtime(onnxWorker, onnxWasm, onnxGlue);
  return needsOlderBuild()
    ? runtime(llamaWorker, olderWasm, olderGlue)
    : runtime(llamaWorker, llamaWasm);
}
