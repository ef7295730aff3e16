import * as z from "zod/mini";
import { defineSetting } from "../domain";
import type { Store } from "../store";

const askedToPersist = defineSetting("local", "askedToPersist", z.boolean(), false);

/**
 * Asks the browser not to evict the data, once there is a message to lose. Firefox shows a prompt,
 * so there it asks only once; other browsers decide silently, and may agree later.
 */
export function persistOnceUsed(store: Store): void {
  const stop = store.onChange((changes) => {
    if (!changes.some(({ table }) => table === "messages")) return;
    stop();
    ask().catch(console.error);
  });

  async function ask(): Promise<void> {
    if (!("storage" in navigator) || (await navigator.storage.persisted())) return;
    if (navigator.userAgent.includes("Firefox")) {
      if (await store.read.setting(askedToPersist)) return;
      await store.write((tx) => tx.set(askedToPersist, true));
    }
    await navigator.storage.persist();
  }
}
