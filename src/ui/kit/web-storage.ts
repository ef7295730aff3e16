import type { Store } from "../../store";

type WebStorage = Pick<Storage, "getItem" | "setItem" | "removeItem">;

const inMemory = new WeakMap<Store, Map<string, string>>();

/** The tab's own storage, or the device's, for what belongs to the store. A temporary chat's stays in memory. */
export function webStorage(store: Store, of: "tab" | "device" = "tab"): WebStorage {
  if (!store.isTemporary) return of === "tab" ? sessionStorage : localStorage;
  const items = inMemory.get(store) ?? new Map<string, string>();
  inMemory.set(store, items);
  return {
    getItem: (key) => items.get(key) ?? null,
    setItem: (key, value) => items.set(key, value),
    removeItem: (key) => items.delete(key),
  };
}
