import Dexie from "dexie";
import type { Store } from "../store";

/**
 * Closes the store and deletes its database, with those named after it. Other sites on the same
 * origin keep theirs. Other tabs let go of the database when they are asked, so this does not hang.
 */
export async function eraseStore(store: Store): Promise<void> {
  const { name } = store.db;
  store.close();
  const companions = (await Dexie.getDatabaseNames()).filter((other) =>
    other.startsWith(`${name}-`),
  );
  for (const each of [name, ...companions]) await Dexie.delete(each);
}
