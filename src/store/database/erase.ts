import Dexie from "dexie";
import type { Store } from "../store";

/**
 * Closes the store and deletes its database, with the databases and folders named after it. Other sites on the same
 * origin keep theirs. Other tabs let go of the database when they are asked, so this does not hang.
 */
export async function eraseStore(store: Store): Promise<void> {
  const { name } = store.db;
  store.close();
  const companions = (await Dexie.getDatabaseNames()).filter((other) =>
    other.startsWith(`${name}-`),
  );
  for (const each of [name, ...companions]) await Dexie.delete(each);
  // A private window has no folders.
  const root = await globalThis.navigator?.storage?.getDirectory?.().catch(() => undefined);
  for await (const folder of root?.keys() ?? [])
    if (folder.startsWith(`${name}-`)) await root?.removeEntry(folder, { recursive: true });
}
