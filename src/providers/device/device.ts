import type { Setting } from "../../domain";
import {
  callback,
  callOnce,
  createSignal,
  fail,
  formatBytes,
  messageOf,
  ok,
  type Result,
  type Signal,
} from "../../lib";
import { BROWSER, dictationChoice, embeddingChoice, OFF } from "../media/choices";

import type { ProviderSources } from "../setup/provider-list";
import type { Offer } from "./catalogue";
import { readHardware } from "./hardware";
import { deviceDefault } from "./provider";
import { unloadEverywhere } from "./resident-worker";
import { runtimeFor } from "./runtimes";
import { nameOfModel, partsOf, readChatFacts } from "./storage/gguf";
import { findFiles, HUGGING_FACE, parseModelName, type Wanted } from "./storage/hub";
import { canStoreFiles, openFiles, removeFolder, storedBytes } from "./storage/model-folder";
import type { OnProgress, Setback, TransferApi } from "./storage/transfer-worker";
import { bytesOf, changeModel, type DeviceModel, deviceModels, refOf } from "./stored-models";

/** WebAssembly has 4 GB in all, and the model's cache needs some of it. */
const MOST_BYTES_WITHOUT_GPU = 3.5 * 1024 ** 3;

/** The choice that a model of each use takes over when it arrives, and what it leaves behind. */
const CHOICES: Partial<Record<DeviceModel["use"], [Setting<string>, string]>> = {
  embedding: [embeddingChoice, OFF],
  dictation: [dictationChoice, BROWSER],
};

export interface Transfer {
  doneBytes: number;
  isChecking: boolean;
}

/** The model once it is ready, nothing if the user ended its transfer, or words for the user. */
export type Arrival = Result<DeviceModel | undefined>;

/** Brings models to this device, and takes them away. `deviceModels` lists them. */
export interface Device {
  /** Where models are downloaded from. */
  hub: URL;
  /** What this tab is downloading or copying, by the model's id. */
  transfers: Signal<ReadonlyMap<string, Transfer>>;
  addOffer(offer: Offer): Promise<Arrival>;
  addNamed(name: string): Promise<Arrival>;
  /** One GGUF file, or all the parts of a split one. */
  addPicked(files: readonly File[]): Promise<Arrival>;
  resume(model: DeviceModel): Promise<Arrival>;
  /** Ends a transfer, and keeps what has arrived. */
  pause(model: DeviceModel): void;
  storedBytes(model: DeviceModel): Promise<number>;
  remove(model: DeviceModel): Promise<Result<void>>;
  setContext(model: DeviceModel, tokens: number): Promise<void>;
}

interface DeviceSources extends ProviderSources {
  baseUrl: URL;
  offlineCopy: () => Promise<{ keepRuntime(urls: string[]): Promise<void> }>;
}

type NewModel = Pick<DeviceModel, "name" | "use" | "repository" | "files">;

const filesLock = ({ id }: DeviceModel): string => `whittle-model-files ${id}`;

export function createDevice({ store, config, baseUrl, offlineCopy }: DeviceSources): Device {
  const hub = new URL(config.modelHub ?? HUGGING_FACE, baseUrl);
  const transfers = createSignal<ReadonlyMap<string, Transfer>>(new Map());
  const running = new Map<string, AbortController>();

  function show(id: string, transfer?: Transfer): void {
    const others = [...transfers.get()].filter(([other]) => other !== id);
    transfers.set(new Map(transfer ? [...others, [id, transfer]] : others));
  }

  async function discard(model: DeviceModel): Promise<void> {
    await removeFolder(model.id);
    await store.write(async (tx) => {
      await changeModel(tx, model.id, () => undefined);
      if ((await tx.setting(deviceDefault)) === refOf(model))
        await tx.set(deviceDefault, undefined);
      const [choice, usual] = CHOICES[model.use] ?? [];
      if (choice && usual && (await tx.setting(choice)) === refOf(model))
        await tx.set(choice, usual);
    });
  }

  function write(
    model: DeviceModel,
    picked: readonly File[],
    signal: AbortSignal,
  ): Promise<Result<void, Setback>> {
    const start = (): Worker =>
      new Worker(new URL("storage/transfer-worker.ts", import.meta.url), { type: "module" });
    const report: OnProgress = (doneBytes, isChecking) => {
      if (running.has(model.id)) show(model.id, { doneBytes, isChecking });
    };
    // The worker is asked to stop, not ended, so that its file is closed before anyone deletes it.
    return callOnce<TransferApi, Result<void, Setback>>(start, undefined, (api) => {
      const written = api.transfer(model, picked, callback(report));
      if (signal.aborted) void api.stop();
      signal.addEventListener("abort", () => void api.stop());
      return written;
    }).catch((error: unknown) => fail({ words: messageOf(error) }));
  }

  async function complete(
    model: DeviceModel,
    picked: readonly File[],
    signal: AbortSignal,
  ): Promise<Arrival> {
    show(model.id, { doneBytes: await storedBytes(model), isChecking: false });
    await store.write((tx) => changeModel(tx, model.id, () => model));
    const written = await write(model, picked, signal);
    if (!written.ok) {
      // The page forgets a picked file, so a copy cannot be resumed.
      if (written.error.worthless ?? picked.length > 0) await discard(model);
      return signal.aborted ? ok(undefined) : fail(written.error.words);
    }
    const [first] = await openFiles(model);
    const facts = model.use === "chat" && first ? await readChatFacts(first) : ok(undefined);
    if (!facts.ok) return discard(model).then(() => facts);

    const { worker, wasm, glue } = runtimeFor(model.use);
    await (await offlineCopy()).keepRuntime([worker, wasm, ...(glue ? [glue] : [])]);
    const ready = { ...model, facts: facts.value, ready: true };
    await store.write(async (tx) => {
      await changeModel(tx, model.id, () => ready);
      const [choice] = CHOICES[model.use] ?? [];
      if (choice) await tx.set(choice, refOf(model));
    });
    return ok(ready);
  }

  function transfer(model: DeviceModel, picked: readonly File[] = []): Promise<Arrival> {
    return navigator.locks.request(filesLock(model), { ifAvailable: true }, async (lock) => {
      if (!lock) return fail(`${model.name} is already on its way, perhaps in another tab.`);
      const control = new AbortController();
      running.set(model.id, control);
      return complete(model, picked, control.signal).finally(() => {
        running.delete(model.id);
        show(model.id);
      });
    });
  }

  async function add(wanted: NewModel, picked?: readonly File[]): Promise<Arrival> {
    const bytes = bytesOf(wanted.files);
    if (bytes > MOST_BYTES_WITHOUT_GPU && !(await readHardware()).hasGpu)
      return fail(
        `${wanted.name} takes ${formatBytes(bytes)}. Without a GPU, a browser can run a model of at most ${formatBytes(MOST_BYTES_WITHOUT_GPU)}.`,
      );
    if (!(await canStoreFiles()))
      return fail(
        "This browser has no storage for models. In a private window, try an ordinary one.",
      );

    const stored = await store.read.setting(deviceModels);
    const contentOf = ({ files }: NewModel): string =>
      files.map((file) => `${file.name} ${file.bytes} ${file.hash}`).join();
    const same = stored.find((model) => contentOf(model) === contentOf(wanted));
    if (same?.ready && (await storedBytes(same)) === bytes) return ok(same);
    if (same && picked && !running.has(same.id)) await removeFolder(same.id);

    const stem = wanted.name.replace(/[^\w.]+/g, "-").replace(/^\W+/, "") || "model";
    let [id, name] = [stem, wanted.name];
    for (let count = 2; stored.some((model) => model.id === id && model !== same); count++)
      [id, name] = [`${stem}-${count}`, `${wanted.name} (${count})`];
    return transfer({ ...wanted, id, name, ...same, files: wanted.files, ready: false }, picked);
  }

  async function addFromHub(wanted: Wanted, offer?: Offer): Promise<Arrival> {
    const files = await findFiles(hub, wanted);
    if (!files.ok) return files;
    const { name = nameOfModel(files.value[0]?.name ?? ""), use = "chat" } = offer ?? {};
    return add({ name, use, repository: wanted.repository, files: files.value });
  }

  return {
    hub,
    transfers,
    storedBytes,
    addOffer: (offer) => addFromHub(offer, offer),

    async addNamed(name) {
      const wanted = parseModelName(name);
      return wanted.ok ? addFromHub(wanted.value) : wanted;
    },

    async addPicked(picked) {
      const parts = partsOf(picked[0]?.name ?? "");
      const ordered = parts.flatMap((part) => picked.find(({ name }) => name === part) ?? []);
      const [first] = ordered;
      if (!first || ordered.length < parts.length)
        return fail(`This model is split into ${parts.length} files. Choose them all at once.`);
      if (ordered.length < picked.length) return fail("Choose one model at a time.");
      const facts = await readChatFacts(first);
      if (!facts.ok) return facts;
      const files = ordered.map(({ name, size }) => ({ name, bytes: size }));
      return add({ name: nameOfModel(first.name), use: "chat", files }, ordered);
    },

    resume: (model) => transfer(model),
    pause: ({ id }) => running.get(id)?.abort(),

    async remove(model) {
      const own = running.get(model.id);
      own?.abort();
      return navigator.locks.request(filesLock(model), { ifAvailable: !own }, async (lock) => {
        if (!lock) return fail(`Another tab is downloading ${model.name}. Cancel it there.`);
        await discard(model);
        if (model.ready) void unloadEverywhere(model.use);
        return ok(undefined);
      });
    },

    setContext: ({ id }, contextTokens) =>
      store.write((tx) => changeModel(tx, id, (model) => model && { ...model, contextTokens })),
  };
}
