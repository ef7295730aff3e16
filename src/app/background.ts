import { UNFINISHED_STATUSES } from "../domain";
import { startFolderBackups } from "../exchange/backup";
import { EXTENSION } from "../lib";
import { sweepTrash } from "../store";
import { startSyncIfConnected } from "../sync";
import { followLinkedFiles } from "../tools/modules";
import { callBackWhenHidden, stayAwakeWhileWorking } from "./attention";
import { serveAgents } from "./agent-link";
import { takeShared } from "./offline/inbox";
import { keepEngines } from "./offline/offline-copy";
import { persistOnceUsed } from "./persistence";
import { keepSearchIndex } from "./search-index";
import type { Services } from "./services";

/** Work that waits until the first screen is up. One job's failure does not hold up the others. */
export function startBackgroundWork(services: Services, tellUser: (problem: string) => void): void {
  const { store } = services;
  // The turn loop is loaded only if it has something to recover, or another tab's work to watch.
  const recover = async (): Promise<void> => {
    const unfinished = await store.read.messagesWithStatus(UNFINISHED_STATUSES);
    if (unfinished.length > 0) await (await services.turns()).recover();
  };
  const stopListening = store.onChange((changes) => {
    if (!changes.some(({ table }) => table === "messages")) return;
    stopListening();
    services
      .turns()
      .then((turns) => turns.watchOtherTabs())
      .catch(console.error);
  });
  const takeInbox = async (): Promise<void> =>
    (await takeShared(store)).forEach((problem) => tellUser(problem));
  addEventListener(EXTENSION.inbox, () => void takeInbox().catch(console.error));
  addEventListener("online", () => void recover().catch(console.error));
  store.live(
    () => store.read.rooms(),
    (seats) => void (seats.length > 0 && services.rooms().catch(console.error)),
    console.error,
  );
  persistOnceUsed(store);
  serveAgents(services);
  stayAwakeWhileWorking(services);
  callBackWhenHidden(services);
  followLinkedFiles(store, services.sandboxes);
  keepSearchIndex(services);

  const jobs: (() => Promise<unknown>)[] = [
    recover,
    takeInbox,
    // Sync comes first: another device may have taken something out of the trash meanwhile.
    () => startSyncIfConnected(store, services.sync).then(() => sweepTrash(store)),
    () => startFolderBackups(store),
    () => store.files.sweep(),
    async () => {
      const copy = await services.offlineCopy();
      if (await store.read.setting(keepEngines)) copy.fetchEngines();
    },
  ];
  for (const job of jobs) job().catch(console.error);
}
