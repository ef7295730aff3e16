import { type Change, descriptorOf, isTableName, linkedFolders } from "../domain";
import { ok, withTabLock } from "../lib";
import { embeddingChoice, isOnDevice, OFF } from "../providers";
import type { Search } from "../search";
import { amongPeers } from "../store";
import type { Services } from "./services";

const SETTLE_MS = 3000;
const EMBEDDING_MS = 5 * 60_000;

const bearsOnIndex = ({ table, key }: Change): boolean =>
  key === linkedFolders.id ||
  table === "documentUpdates" ||
  (isTableName(table) && descriptorOf(table).search !== null);

/** Search, with the chosen embedding model to rank by meaning. */
export async function searchWith({
  store,
  media,
  turns,
}: Pick<Services, "store" | "media" | "turns">): Promise<Search> {
  return (await import("../search/search")).createSearch({
    async model() {
      const chosen = await store.read.setting(embeddingChoice);
      return chosen === OFF ? undefined : chosen;
    },
    async embed(model, texts, projectId) {
      // The user's hooks see all that leaves the device.
      const passed = isOnDevice(model)
        ? ok(texts)
        : await (await turns()).screen({ purpose: "embedding", projectId }, model, texts);
      return passed.ok
        ? (await media()).embed(model, passed.value, AbortSignal.timeout(EMBEDDING_MS))
        : passed;
    },
  });
}

/** Keeps the vectors in step with the library, from one tab, for as long as an embedding model is chosen. */
export function keepSearchIndex(services: Services): void {
  const { store } = services;
  let leading: AbortController | undefined;

  async function lead(ended: AbortSignal): Promise<void> {
    const work = (lost: AbortSignal): Promise<void> =>
      follow(services, AbortSignal.any([lost, ended]));
    while (!ended.aborted) await withTabLock(amongPeers("whittle-search-index"), work, ended);
  }

  store.live(
    async () => store.read.setting(embeddingChoice),
    (choice) => {
      const wasOn = leading !== undefined;
      leading?.abort();
      const ended = (leading = choice === OFF ? undefined : new AbortController())?.signal;
      const work = ended ? lead(ended) : wasOn && update(services);
      if (work) work.catch((error: unknown) => ended?.aborted || console.error(error));
    },
    console.error,
  );
}

async function follow(services: Services, ended: AbortSignal): Promise<void> {
  let stop = await update(services);
  let timer: ReturnType<typeof setTimeout> | undefined;
  const stopListening = services.store.onChange((changes) => {
    if (!changes.some(bearsOnIndex)) return;
    clearTimeout(timer);
    timer = setTimeout(() => {
      stop();
      update(services).then((next) => (stop = next), console.error);
    }, SETTLE_MS);
  });
  if (!ended.aborted) await new Promise((resolve) => ended.addEventListener("abort", resolve));
  stopListening();
  clearTimeout(timer);
  stop();
}

/** Watches the index until it is up to date, after which its worker is free to end. With no model, that empties it. */
async function update({ search }: Services): Promise<() => void> {
  const stop = (await search()).index(undefined, (status) => {
    if (!status.ok || status.value.stage === "ready") stop();
  });
  return stop;
}
