import type { Store } from "../store";
import { settled } from "./raw-database";

/** Below the size at which Chromium moves a value out to a file of its own. */
const PIECE_BYTES = 32 * 1024;
/** Together more than the 4 MB at which LevelDB starts a new log. */
const PIECES = 160;

/**
 * Guards against a way in which Chromium deletes a site's whole database. If it is killed in the
 * middle of a write, its LevelDB log ends in a torn record. The next start tolerates that, but
 * appends to the same log; the start after it finds the tear in the middle, and wipes everything.
 * Writing enough to a scratch database, which shares that log, makes LevelDB retire it first.
 */
export async function retireLog(store: Store): Promise<void> {
  const name = `${store.db.name}-ballast`;
  const opening = indexedDB.open(name);
  opening.onupgradeneeded = () => opening.result.createObjectStore("ballast");
  const db = await settled(opening);
  try {
    const transaction = db.transaction("ballast", "readwrite");
    // Random, as values are compressed.
    const piece = crypto.getRandomValues(new Uint8Array(PIECE_BYTES));
    for (let key = 0; key < PIECES; key++) transaction.objectStore("ballast").put(piece, key);
    await new Promise((resolve, reject) => {
      transaction.oncomplete = resolve;
      transaction.onabort = () => reject(transaction.error ?? new Error("The write was aborted"));
    });
  } finally {
    db.close();
    await settled(indexedDB.deleteDatabase(name));
  }
}
