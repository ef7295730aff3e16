import type { Store } from "../store";
import { connectionSetting } from "./connection";
import type { Sync } from "./sync";

/** Has the store ask the storage for files that this device lacks. It loads nothing while sync is off. */
export function fetchFilesOnDemand(store: Store, load: () => Promise<Sync>): void {
  store.files.setRemoteSource(async (id) =>
    (await store.read.setting(connectionSetting)) ? (await load()).file(id) : undefined,
  );
}

/**
 * Loads sync as soon as this device is connected, from any tab. Resolves at once while sync is off,
 * and otherwise after the first complete pass: only then is it safe to purge by age, since another
 * device may have taken something out of the trash.
 */
export function startSyncIfConnected(store: Store, load: () => Promise<Sync>): Promise<void> {
  return new Promise((resolve, reject) => {
    store.live(
      () => store.read.setting(connectionSetting),
      (connection) => {
        if (connection) load().then((sync) => resolve(sync.caughtUp), reject);
        else resolve();
      },
      reject,
    );
  });
}
