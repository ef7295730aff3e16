import type { Database } from "./database";
import { OpenError, storageFailureOf } from "./storage-failure";

/** Dexie gives IndexedDB ten times its own version. */
const NATIVE_STEP = 10;

/** Opens or upgrades the database. Dexie would open, and even alter, one from a newer version, so that is checked first. */
export async function openDatabase(db: Database, onBlocked?: () => void): Promise<void> {
  let stored: number;
  try {
    // Chromium fails this once as it deletes a corrupt store, and then starts afresh.
    const all = await indexedDB.databases().catch(() => indexedDB.databases());
    stored = all.find(({ name }) => name === db.name)?.version ?? 0;
  } catch (error) {
    throw new OpenError("blocked", error);
  }
  const own = db.verno * NATIVE_STEP;
  // Dexie counts up within that step when a version that is not released yet gains a table.
  if (stored >= own + NATIVE_STEP) throw new OpenError("newer");

  if (onBlocked) db.on("blocked", onBlocked);
  try {
    await db.open();
  } catch (error) {
    if (storageFailureOf(error) === "full") throw new OpenError("full", error);
    // A failed upgrade is rolled back whole, so the older database is still there.
    throw new OpenError(stored === 0 ? "blocked" : stored < own ? "upgrade" : "unknown", error);
  }
}
