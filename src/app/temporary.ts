import { stopped, UNFINISHED_STATUSES } from "../domain";
import { openTemporaryStore } from "../store";
import { createServices, type Services } from "./services";

export interface TemporaryChat {
  /** A loop, tools and sandboxes of its own, which know no store but the one in memory. */
  services: Services;
  keep: () => Promise<void>;
  /** Stops what it is writing or running. */
  stop: () => Promise<void>;
  /** Lets go of all that it holds. */
  close: () => Promise<void>;
}

export async function openTemporaryChat(lasting: Services): Promise<TemporaryChat> {
  const { store, keep } = await openTemporaryStore(lasting.store);
  const { baseUrl, config, listings, errors, installOffer, sync, offlineCopy, device } = lasting;
  const basics = { baseUrl, config, listings, errors, installOffer, store, dataVanished: false };
  const services = { ...createServices(basics), sync, offlineCopy, device };
  store.files.setRemoteSource((id) => lasting.store.files.get(id));

  async function stop(): Promise<void> {
    const [unfinished] = await store.read.messagesWithStatus(UNFINISHED_STATUSES);
    if (!unfinished) return;
    // All at once, since stopping only the answer would let the next queued message go.
    await store.write(async (tx) => {
      for (const { id } of await tx.messagesWithStatus(UNFINISHED_STATUSES))
        await tx.update("messages", id, stopped);
    });
    await (await services.turns()).stop(unfinished.chatId);
  }
  return {
    services,
    keep,
    stop,
    async close() {
      (await services.turns()).close();
      (await services.sandboxes()).clear();
      store.close();
    },
  };
}
