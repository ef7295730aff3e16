import { type Activity, createActivity, type Turns } from "../chat";
import type { Config } from "../domain";
import type { Handlers } from "../handlers";
import type { Web } from "../handlers/web";
import { createSignal, once, type WritableSignal } from "../lib";
import type { Documents } from "../library/documents";
import { createModels, type Media, type Models } from "../providers";
import type { Device } from "../providers/device";
import type { Rooms } from "../rooms";
import type { Search } from "../search";
import type { Store } from "../store";
import { fetchFilesOnDemand, type Sync } from "../sync";
import type { Toolbox } from "../tools";
import type { Sandboxes } from "../tools/sandbox";
import type { ErrorLog } from "./error-log";
import type { InstallOffer } from "./install-offer";
import type { Listings } from "./listings";
import type { OfflineCopy } from "./offline/offline-copy";

/** All that the UI can use. What the first screen does not need is loaded by its first call. */
export interface Services {
  /** The app's own address, ending in a slash. */
  baseUrl: URL;
  config: Config;
  store: Store;
  listings: Listings;
  models: Models;
  activity: Activity;
  errors: ErrorLog;
  installOffer: InstallOffer;
  /** Asks a chat's pane to show a document or, with no id, to close. The pane clears it when it has. */
  shownDocument: WritableSignal<{ chatId: string; id?: string } | undefined>;
  /** The browser deleted the database since the last visit. */
  dataVanished: boolean;
  turns: () => Promise<Turns>;
  sandboxes: () => Promise<Sandboxes>;
  toolbox: () => Promise<Toolbox>;
  handlers: () => Promise<Handlers>;
  web: () => Promise<Web>;
  media: () => Promise<Media>;
  device: () => Promise<Device>;
  offlineCopy: () => Promise<OfflineCopy>;
  search: () => Promise<Search>;
  documents: () => Promise<Documents>;
  sync: () => Promise<Sync>;
  rooms: () => Promise<Rooms>;
}

export function createServices(
  basics: Pick<
    Services,
    "baseUrl" | "config" | "store" | "listings" | "errors" | "installOffer" | "dataVanished"
  >,
): Services {
  const { baseUrl, config, store } = basics;
  const models = createModels({ store, config });
  const activity = createActivity();

  const sandboxes = once(async () => {
    const { createSandboxes } = await import("../tools/sandbox/sandboxes");
    return createSandboxes({ store, baseUrl });
  });
  const web = once(async () =>
    (await import("../handlers/web")).createWeb({ store, config, baseUrl }),
  );
  const shownDocument: Services["shownDocument"] = createSignal<{ chatId: string } | undefined>(
    undefined,
  );
  const documents = once(async () => {
    const { createDocuments } = await import("../library/documents/documents");
    return createDocuments(store, (chatId, id) => shownDocument.set({ chatId, id }));
  });
  const toolbox = once(async () => {
    const { createToolbox } = await import("../tools/toolbox");
    return createToolbox({
      store,
      baseUrl,
      config,
      sandboxes: await sandboxes(),
      documents,
      retrieval: search,
      readAttachment: async (file, signal) =>
        (await import("../files/read-attachment")).readAttachment(store, file, { signal }),
      web,
    });
  });
  const handlers = once(async () => {
    const { createHandlers } = await import("../handlers/handlers");
    return createHandlers({ store, config, baseUrl });
  });
  const media = once(async () =>
    (await import("../providers/media/media")).createMedia({ store, config }),
  );
  const turns = once(async () => {
    const {
      chatMemories,
      chatSkills,
      chatTitles,
      createTurns,
      retrieval,
      moduleHooks,
      webAnswers,
    } = await import("../chat/turns");
    const { chatDocuments } = await import("../chat/documents/in-requests");
    return createTurns({
      store,
      config,
      models,
      activity,
      toolbox,
      handlers,
      media,
      extensions: [
        webAnswers,
        chatSkills,
        chatMemories,
        chatDocuments(documents),
        retrieval,
        chatTitles,
        // Last, so that they see all that the others add.
        moduleHooks(store, sandboxes),
      ],
      isOnline: () => navigator.onLine,
    });
  });
  const search: Services["search"] = once(async () =>
    (await import("./search-index")).searchWith({ store, media, turns }),
  );
  const sync = once(async () => (await import("../sync/sync")).createSync({ store }));
  fetchFilesOnDemand(store, sync);

  const offlineCopy = once(async () =>
    (await import("./offline/offline-copy")).keepOfflineCopy(baseUrl),
  );
  const device = once(async () =>
    (await import("../providers/device/device")).createDevice({ ...basics, offlineCopy }),
  );

  return {
    ...basics,
    offlineCopy,
    device,
    models,
    activity,
    turns,
    sandboxes,
    toolbox,
    handlers,
    web,
    media,
    search,
    sync,
    rooms: once(async () => (await import("./live")).startRooms({ store, activity, turns })),
    documents,
    shownDocument,
  };
}
