import type { Draft } from "../../domain";
import { newId } from "../../lib";
import type { Reader, Store, Unsaved } from "../../store";
import { EXAMPLES, STARTER } from "../examples/examples";

const PREFIX = "tool:";
/** Storing a text this large at every key would slow typing down, so it waits for more keys. */
const LARGE_CHARS = 100_000;
const LARGE_WAIT_MS = 1000;

/** Stands for a module's id in the draft and the route of one that is not saved yet. */
export const NEW_MODULE = "new";

export interface ModuleDraft {
  text: string;
  /** The stored source at the time of the edits. Unset for a module that is not saved yet. */
  base?: string;
}

/** A draft notes the device that wrote it, since one in a backup may be anybody's. */
type StampedDraft = Draft & { device?: string };

function draftRecord(store: Store, id: string, text: string): Unsaved<StampedDraft> {
  return { id: PREFIX + id, text, files: [], device: store.deviceId };
}

/**
 * The draft to edit a module from. Edits that came from elsewhere must not run with the module's
 * grants, so they move to an id of their own, where the list shows them as an unsaved tool.
 */
export async function openDraft(store: Store, id: string): Promise<ModuleDraft | undefined> {
  const draft: StampedDraft | undefined = await store.read.get("drafts", PREFIX + id);
  if (!draft) return undefined;
  const module = await store.read.get("modules", id);
  if (module?.grants && draft.device !== store.deviceId) {
    await store.write(async (tx) => {
      await tx.put("drafts", draftRecord(store, newId(), draft.text));
      await tx.purge("drafts", [draft.id]);
    });
    return undefined;
  }
  const versions = await store.read.versions(id);
  const replacedSince = versions.findLast(({ createdAt }) => createdAt > draft.updatedAt);
  return { text: draft.text, base: replacedSince?.text ?? module?.source };
}

export async function writeDraft(store: Store, id: string, text: string): Promise<void> {
  await store.write((tx) => tx.put("drafts", draftRecord(store, id, text)));
}

/** Deletes a draft if it still holds `text`. Otherwise it is another tab's by now. */
export async function dropDraft(store: Store, id: string, text: string): Promise<void> {
  await store.write(async (tx) => {
    if ((await tx.get("drafts", PREFIX + id))?.text === text)
      await tx.purge("drafts", [PREFIX + id]);
  });
}

/** False for a blank draft, and for an example that was only looked at. */
export function holdsWork(text: string): boolean {
  return text.trim() !== "" && text !== STARTER && EXAMPLES.every(({ source }) => source !== text);
}

/** Makes `text` the new tool's draft, or leaves it with none. Earlier work moves to an id of its own. */
export async function startDraft(store: Store, text?: string): Promise<void> {
  await store.write(async (tx) => {
    const earlier = await tx.get("drafts", PREFIX + NEW_MODULE);
    if (earlier && holdsWork(earlier.text) && earlier.text !== text)
      await tx.put("drafts", { ...earlier, id: PREFIX + newId() });
    if (text !== undefined) await tx.put("drafts", draftRecord(store, NEW_MODULE, text));
    else if (earlier) await tx.purge("drafts", [earlier.id]);
  });
}

/** Every module's draft, by the module's id. */
export async function allDrafts(read: Reader): Promise<Map<string, Draft>> {
  const drafts = (await read.all("drafts")).filter(({ id }) => id.startsWith(PREFIX));
  return new Map(drafts.map((draft) => [draft.id.slice(PREFIX.length), draft]));
}

export interface DraftKeeper {
  /** Undefined drops the draft. */
  keep(text: string | undefined): Promise<void>;
  /** Notes that `text` is now stored as the module `id`, which later drafts go under. */
  saved(id: string, text: string): Promise<void>;
}

/** Writes one editor's draft. Writes run in turn and each takes the newest text, so typing cannot queue them up. */
export function createDraftKeeper(store: Store, id: string, text: string | undefined): DraftKeeper {
  let wanted = { id, text };
  let written = wanted;
  let queue = Promise.resolve();

  async function write(): Promise<void> {
    if (wanted !== written && (wanted.text?.length ?? 0) > LARGE_CHARS)
      await new Promise((resolve) => setTimeout(resolve, LARGE_WAIT_MS));
    const [before, next] = [written, wanted];
    if (next === before) return;
    if (next.text !== undefined) await writeDraft(store, next.id, next.text);
    if (before.text !== undefined && (next.text === undefined || next.id !== before.id))
      await dropDraft(store, before.id, before.text);
    written = next;
  }
  function want(next: typeof wanted): Promise<void> {
    wanted = next;
    return (queue = queue.then(write, write));
  }

  return {
    keep: (text) => want({ id: wanted.id, text }),
    saved: (id, text) => want({ id, text: wanted.text === text ? undefined : wanted.text }),
  };
}
