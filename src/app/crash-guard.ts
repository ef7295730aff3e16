import * as z from "zod/mini";
import { defineSetting } from "../domain";
import { newId } from "../lib";
import { retireLog, type Store } from "../store";

const openTabs = defineSetting("local", "openTabs", z.array(z.string()), []);
const LOCK_PREFIX = "whittle-tab-";
const CLOSED_PREFIX = "whittle.closed.";
const DEVICE_KEY = "whittle.device";

/**
 * Retires Chromium's log if a tab ended without closing. Each tab signs in to the database, holds a
 * lock while it lives, and signs out in localStorage, as a closing page cannot wait for the database.
 * A sign-out that is lost costs only a needless retirement.
 */
export async function guardAgainstCrashes(store: Store): Promise<void> {
  if (!navigator.userAgent.includes("Chrome/")) return;
  const id = newId();
  void navigator.locks.request(LOCK_PREFIX + id, () => new Promise(() => undefined));
  addEventListener("pagehide", () => localStorage.setItem(CLOSED_PREFIX + id, ""));
  addEventListener("pageshow", () => localStorage.removeItem(CLOSED_PREFIX + id));

  const signedIn = await store.read.setting(openTabs);
  const { held = [] } = await navigator.locks.query();
  const gone = signedIn.filter((tab) => !held.some(({ name }) => name === LOCK_PREFIX + tab));
  if (gone.some((tab) => localStorage.getItem(CLOSED_PREFIX + tab) === null))
    await retireLog(store);

  await store.write(async (tx) => {
    const others = (await tx.setting(openTabs)).filter((tab) => !gone.includes(tab));
    await tx.set(openTabs, [...others, id]);
  });
  for (const tab of gone) localStorage.removeItem(CLOSED_PREFIX + tab);
}

/** Whether this browser held another database before, which it has deleted by itself. It says so once. */
export function databaseVanished({ deviceId }: Store): boolean {
  try {
    const before = localStorage.getItem(DEVICE_KEY);
    localStorage.setItem(DEVICE_KEY, deviceId);
    return before !== null && before !== deviceId;
  } catch {
    return false;
  }
}
