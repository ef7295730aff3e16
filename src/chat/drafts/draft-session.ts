import type { Draft } from "../../domain";
import { createSignal, type Signal } from "../../lib";
import type { Store } from "../../store";

const SAVE_AFTER_MS = 300;

export type DraftContent = Pick<Draft, "text" | "files" | "setup" | "outside">;

/** A draft as it is typed: changed in memory at once, stored soon after, and in step with other tabs. */
export interface DraftSession {
  readonly id: () => string;
  readonly content: Signal<DraftContent>;
  change(patch: Partial<DraftContent>): void;
  /** Removes what was sent, keeps what was typed since, and goes on under the chat's id. */
  sent(what: DraftContent, id: string): void;
  /** Text that is not stored yet. */
  unsavedText(): string | undefined;
  save(): Promise<void>;
  /** Starts following the stored draft. `rescued` is newer text than the stored one. */
  open(rescued?: string): () => void;
}

export function createDraftSession(store: Store, initialId: string): DraftSession {
  const content = createSignal<DraftContent>({ text: "", files: [] });
  let id = initialId;
  let saved = content.get();
  let timer: ReturnType<typeof setTimeout> | undefined;
  let writing = 0;
  let loaded = false;

  async function save(): Promise<void> {
    clearTimeout(timer);
    timer = undefined;
    const [key, current] = [id, content.get()];
    if (current === saved) return;
    const empty = !current.text && current.files.length === 0 && !current.setup;
    writing++;
    try {
      await store.write(async (tx) => {
        await (empty ? tx.purge("drafts", [key]) : tx.put("drafts", { id: key, ...current }));
      });
      saved = current;
    } finally {
      writing--;
    }
  }
  // The store tells the user of a failed write, and the text stays in memory.
  const saveQuietly = (): void => void save().catch(() => undefined);

  function change(patch: Partial<DraftContent>): void {
    content.set({ ...content.get(), ...patch, ...(patch.text === "" && { outside: undefined }) });
    if (patch.files || patch.setup) saveQuietly();
    else timer ??= setTimeout(saveQuietly, SAVE_AFTER_MS);
  }

  async function load(rescued?: string): Promise<void> {
    const key = id;
    const stored = await store.read.get("drafts", key);
    const typed = content.get();
    const edited = typed !== saved;
    // What is typed before the first read joins the stored draft. Later, it is the newer of the two.
    if (key !== id || (edited && loaded)) return;
    loaded = true;
    const text = rescued ?? stored?.text ?? "";
    saved = {
      text: stored?.text ?? "",
      files: stored?.files ?? [],
      setup: stored?.setup,
      outside: stored?.outside,
    };
    content.set(saved);
    if (edited || rescued !== undefined)
      change({
        text: text + typed.text,
        files: [...saved.files, ...typed.files],
        setup: typed.setup ?? saved.setup,
      });
  }

  return {
    id: () => id,
    content,
    change,
    save,
    sent(what, nextId) {
      const { text, files } = content.get();
      id = nextId;
      change({
        text: text.startsWith(what.text) ? text.slice(what.text.length) : text,
        files: files.filter((file) => !what.files.some(({ fileId }) => fileId === file.fileId)),
        setup: undefined,
      });
    },
    unsavedText: () => (content.get().text === saved.text ? undefined : content.get().text),
    open(rescued) {
      load(rescued).catch(console.error);
      const stop = store.onChange((changes) => {
        if (writing === 0 && changes.some(({ table, key }) => table === "drafts" && key === id))
          load().catch(console.error);
      });
      const withdraw = store.beforeUpgrade(save);
      return () => {
        stop();
        withdraw();
        saveQuietly();
      };
    },
  };
}
