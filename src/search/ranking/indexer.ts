import { type Failure, linkedFolders, phrase } from "../../domain";
import { createSignal, messageOf, pause, type Signal } from "../../lib";
import type { Store } from "../../store";
import type { IndexStatus } from "../contract";
import {
  createLibraryIndex,
  type LibraryIndex,
  type LibraryText,
  projectOf,
} from "./library-index";
import { BATCH_PASSAGES, isEmbedded, type Meanings } from "./meanings";
import type { Passage } from "./passage-index";

/** Changes wait this long, so that typing in a document does not send each of its states. */
const SETTLE_MS = 2000;
const FIRST_RETRY_MS = 5000;
const LAST_RETRY_MS = 10 * 60_000;

/** The library's index, read once and then kept in step, with a vector for each passage that may have one. */
export interface Indexer {
  readonly library: LibraryIndex;
  readonly status: Signal<IndexStatus>;
  /** Resolves once the library has been read. */
  readonly loaded: Promise<void>;
  /** Looks for work at once, as after a change of the model or a failure. */
  wake(): void;
  stop(): void;
}

const timeOf = ({ owner }: Passage<LibraryText>): number =>
  "table" in owner ? Number.MAX_SAFE_INTEGER : (owner.message?.createdAt ?? owner.chat.activeAt);

interface Batch {
  batch: Passage<LibraryText>[];
  projectId: string | undefined;
}

/** Files and documents come first, and then messages from the newest. No batch mixes projects. */
function batchesOf(passages: readonly Passage<LibraryText>[]): Batch[] {
  const batches: Batch[] = [];
  const filling = new Map<string | undefined, Batch>();
  for (const passage of passages.toSorted((a, b) => timeOf(b) - timeOf(a))) {
    const projectId = projectOf(passage.owner);
    let last = filling.get(projectId);
    if (!last || last.batch.length === BATCH_PASSAGES)
      batches.push((last = { batch: [], projectId }));
    filling.set(projectId, last);
    last.batch.push(passage);
  }
  return batches;
}

export function startIndexer(
  store: Store,
  meanings: Meanings,
  keysInUse: () => ReadonlySet<number>,
  onChange: () => void,
): Indexer {
  const library = createLibraryIndex(store);
  const status = createSignal<IndexStatus>({ stage: "reading", fraction: 0, passages: 0 });
  let alarm = new AbortController();
  let settling: ReturnType<typeof setTimeout> | undefined;
  let stopped = false;

  const stopListening = store.onChange((changes) => {
    const unlinks = changes.some(({ key }) => key === linkedFolders.id);
    if (!library.note(changes) && !unlinks) return;
    onChange();
    clearTimeout(settling);
    settling = setTimeout(() => alarm.abort(), SETTLE_MS);
  });

  /** Drops the vectors of what is gone or private, and lists the passages that may have one. */
  async function sweep(): Promise<Passage<LibraryText>[]> {
    const folders = await store.read.setting(linkedFolders);
    await library.catchUp();
    const open = library.index.passages.filter(
      (one): one is Passage<LibraryText> =>
        one !== undefined && isEmbedded(one) && !library.isHidden(one.owner),
    );
    const [wanted, inUse] = [new Set(open.map(({ key }) => key)), keysInUse()];
    await meanings.sweep(({ key, folderOf }) => {
      const isLinked =
        folderOf !== undefined && folderOf in folders && library.isOpenProject(folderOf);
      return wanted.has(key) || isLinked ? "disk" : inUse.has(key) ? "memory" : undefined;
    });
    return open;
  }

  /** What was marked private a moment ago must not be sent. */
  async function readIfOpen(text: LibraryText): Promise<string | undefined> {
    await library.catchUp();
    return library.isHidden(text) ? undefined : library.read(text);
  }

  async function pass(signal: AbortSignal): Promise<Failure | undefined> {
    if (!(await meanings.isOn()))
      return void status.set({ stage: "ready", fraction: 1, passages: 0 });
    const open = await sweep();
    const lacking = open.filter((one) => meanings.lacks(one, "disk"));
    const passages = open.length;
    let done = passages - lacking.length;
    for (const { batch, projectId } of batchesOf(lacking)) {
      if (signal.aborted) return undefined;
      status.set({ stage: "embedding", fraction: done / passages, passages });
      const learnt = await meanings.learn(batch, readIfOpen, "disk", projectId);
      if (!learnt.ok) return learnt.error;
      done += batch.length;
    }
    if (!signal.aborted) status.set({ stage: "ready", fraction: 1, passages });
    if (lacking.length > 0) onChange();
    return undefined;
  }

  async function work(): Promise<void> {
    let retryMs = FIRST_RETRY_MS;
    while (!stopped) {
      const { signal } = (alarm = new AbortController());
      const failure = await pass(signal).catch((error: unknown): Failure => ({
        kind: "other",
        message: phrase("search.index-failed"),
        detail: messageOf(error),
      }));
      if (failure) status.set({ ...status.get(), stage: "embedding", failure });
      await pause(failure ? retryMs : LAST_RETRY_MS, signal);
      retryMs = failure ? Math.min(2 * retryMs, LAST_RETRY_MS) : FIRST_RETRY_MS;
    }
  }

  const loaded = library.load((fraction) =>
    status.set({ stage: "reading", fraction, passages: 0 }),
  );
  loaded.then(work, stop);

  function stop(): void {
    stopped = true;
    stopListening();
    clearTimeout(settling);
    alarm.abort();
  }
  return { library, status, loaded, wake: () => alarm.abort(), stop };
}
