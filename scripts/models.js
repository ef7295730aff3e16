// Fetches the real models that the tests run, and llama.cpp. `node scripts/models.js` does it by hand.
import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { onPath } from "./chromium.js";
import { convertSmolLm } from "./gguf.js";

const CACHE = join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "whittle");
const LLAMA = join(CACHE, "llama.cpp");
const HUB = process.env.HF_ENDPOINT ?? "https://huggingface.co";
const TRIES = 3;

const TOKENIZER = ["tokenizer.json", "tokenizer_config.json"];
const SMOL = "HuggingFaceTB/SmolLM2-135M-Instruct";
const REPOSITORIES = {
  [SMOL]: ["config.json", ...TOKENIZER, "model.safetensors"],
  "Xenova/all-MiniLM-L6-v2": [...TOKENIZER, "onnx/model_quantized.onnx"],
  "Xenova/whisper-tiny": [
    ...TOKENIZER,
    "config.json",
    "generation_config.json",
    "onnx/encoder_model.onnx",
    "onnx/decoder_model_merged_quantized.onnx",
  ],
};

/** The folder that holds each model's files under `OWNER/NAME/`. */
export const MODELS = join(CACHE, "models");

/** SmolLM2 as a GGUF, within `MODELS`. */
export const CHAT_MODEL = `${SMOL}/SmolLM2-135M-Instruct-Q8_0.gguf`;

/** Whether `installModels` has fetched this repository. */
export const hasModel = (repository) =>
  REPOSITORIES[repository].every((file) => existsSync(join(MODELS, repository, file)));

export const findChatModel = () => [join(MODELS, CHAT_MODEL)].find(existsSync);

/** A program of llama.cpp, such as `llama-server`: the one that `installModels` fetched, else one on PATH. */
export const findLlama = (name) => [join(LLAMA, "bin", name)].find(existsSync) ?? onPath([name]);

/** `write` is given another name, so that no test finds half a file. */
function inPlace(path, write) {
  const partial = `${path}.${process.pid}`;
  mkdirSync(dirname(path), { recursive: true });
  write(partial);
  renameSync(partial, path);
}

async function get(path) {
  for (let attempt = 1; ; attempt++) {
    try {
      const response = await fetch(`${HUB}/${path}`, { signal: AbortSignal.timeout(300_000) });
      if (!response.ok) throw new Error(`${HUB}/${path} answered ${response.status}`);
      return Buffer.from(await response.arrayBuffer());
    } catch (error) {
      if (attempt === TRIES) throw error;
      await pause(attempt * 2000);
    }
  }
}

async function fetchRepository(repository) {
  if (hasModel(repository)) return;
  const listing = JSON.parse(await get(`api/models/${repository}/tree/main?recursive=true`));
  for (const file of REPOSITORIES[repository]) {
    const bytes = await get(`${repository}/resolve/main/${file}`);
    const { size, lfs } = listing.find(({ path }) => path === file);
    const hash = createHash("sha256").update(bytes).digest("hex");
    if (bytes.length !== size || (lfs && lfs.oid !== hash))
      throw new Error(`${repository}/${file} is not the file that the hub lists`);
    inPlace(join(MODELS, repository, file), (path) => writeFileSync(path, bytes));
  }
}

function installLlama() {
  if (findLlama("llama-server") || !onPath(["micromamba"])) return;
  const source = ["--override-channels", "-c", "conda-forge", "llama.cpp=9222=cpu*"];
  const args = ["create", "--quiet", "--yes", "--prefix", LLAMA, ...source];
  if (spawnSync("micromamba", args, { stdio: "inherit" }).status !== 0)
    throw new Error("llama.cpp could not be installed from conda-forge");
}

function makeChatModel() {
  const quantize = findLlama("llama-quantize");
  if (findChatModel() || !quantize || !hasModel(SMOL)) return;
  const whole = join(CACHE, `whole-${process.pid}.gguf`);
  writeFileSync(
    whole,
    convertSmolLm((file) => readFileSync(join(MODELS, SMOL, file))),
  );
  inPlace(join(MODELS, CHAT_MODEL), (path) =>
    execFileSync(quantize, [whole, path, "Q8_0"], { stdio: "pipe" }),
  );
  rmSync(whole);
}

/** What the hub does not give is reported, and its tests are skipped. Any other failure is thrown. */
export async function installModels() {
  installLlama();
  const fetched = await Promise.allSettled(Object.keys(REPOSITORIES).map(fetchRepository));
  for (const { reason } of fetched)
    if (reason) console.error(`A real model's tests will be skipped: ${reason.message}`);
  makeChatModel();
}

if (resolve(process.argv[1] ?? "") === resolve("scripts/models.js")) await installModels();
