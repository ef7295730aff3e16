import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { env } from "onnxruntime-web/wasm";
import { expect, test } from "vitest";
import { hasModel, MODELS } from "../../scripts/models.js";
import { OFFERS } from "../../src/providers/device/catalogue";
import { loadEmbedder } from "../../src/providers/device/onnx/sentence-vectors";
import { modelFiles } from "../../src/providers/device/onnx/session";

const { repository, paths } = OFFERS.find(({ use }) => use === "embedding");
const dot = (a, b) => a.reduce((sum, value, at) => sum + value * b[at], 0);
const cosine = (a, b) => dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));

test.skipIf(!hasModel(repository))(
  "all-MiniLM-L6-v2 puts like meanings together, at any length",
  async () => {
    env.wasm.numThreads = 1;
    env.wasm.wasmBinary = readFileSync(
      "node_modules/onnxruntime-web/dist/ort-wasm-simd-threaded.wasm",
    );
    const read = (path) => new File([readFileSync(join(MODELS, repository, path))], basename(path));
    const embed = await loadEmbedder(modelFiles(paths.map(read)));
    const cat = await embed("The cat sits on the mat");
    expect(cosine(cat, await embed("A kitten rests on a rug"))).toBeGreaterThan(0.5);
    expect(cosine(cat, await embed("Quarterly tax returns are due"))).toBeLessThan(0.2);
    expect(await embed("word ".repeat(900))).toHaveLength(384);
  },
);
