import * as Y from "yjs";
import { titleFrom, type UpdateBatch } from "../../domain";
import { type Bytes, createSignal, type Signal } from "../../lib";
import { mergedBatches, mergedUpdates, textIn } from "../../lib/shared-text";
import type { Store } from "../../store";
import { addUpdate, type BatchSize, foldBatches, sizeOf } from "./batches";
import { createHistory, type History } from "./history";
import { proposalsIn } from "./proposals";

const SAVE_AFTER_MS = 250;
const RETRY_AFTER_MS = 2000;
/** `editedAt` is this coarse, so that most saves write one record. */
const EDITED_STEP_MS = 5000;

/** The origin of what comes from the database, which needs no saving and cannot be undone here. */
const STORED = Symbol("stored");

/** A document as it is edited: changed in memory at once, stored soon after, and in step with other tabs and devices. */
export interface DocumentSession {
  readonly id: string;
  readonly doc: Y.Doc;
  readonly text: Y.Text;
  /** It takes back this tab's edits alone: typing, and what was done in a transaction with no origin. */
  readonly undo: Y.UndoManager;
  readonly history: History;
  /** Whether the storage refused the last save. The work stays in memory, and is tried again. */
  readonly failing: Signal<boolean>;
  /** The edits that are not stored yet, as one update. */
  unsaved(): Bytes | undefined;
  /** Takes in what `unsaved` gave before a reload. */
  rescue(update: Bytes): void;
  save(): Promise<void>;
  /** Stops following the database. Save first. */
  close(): void;
}

export async function openSession(store: Store, id: string): Promise<DocumentSession> {
  const doc = new Y.Doc();
  const text = textIn(doc);
  const sizes = new Map<string, BatchSize>();
  const failing = createSignal(false);
  let pending: Uint8Array[] = [];
  let timer: ReturnType<typeof setTimeout> | undefined;
  let saving: Promise<unknown> = Promise.resolve();

  function take(batches: readonly UpdateBatch[]): void {
    for (const batch of batches) sizes.set(batch.id, sizeOf(batch));
    if (batches.length > 0) Y.applyUpdate(doc, mergedBatches(batches), STORED);
  }

  async function follow(keys: readonly string[]): Promise<void> {
    const found = await store.read.getMany("documentUpdates", keys);
    for (const key of keys) sizes.delete(key);
    take(found.flatMap((batch) => (batch?.documentId === id ? batch : [])));
  }

  async function write(): Promise<void> {
    const count = pending.length;
    if (count === 0) return;
    const update = mergedUpdates(pending);
    const batch = await store.write(async (tx) => {
      const now = store.now();
      const record = await tx.update("documents", id, ({ editedAt, createdAt, title }) => ({
        title: title || titleOfText(text.toJSON(), false),
        editedAt: editedAt > createdAt && now - editedAt < EDITED_STEP_MS ? editedAt : now,
      }));
      const place = { documentId: id, deviceId: store.deviceId };
      return record && addUpdate(tx, place, [...sizes.values()], update);
    });
    pending = pending.slice(count);
    if (batch) sizes.set(batch.id, sizeOf(batch));
    await foldBatches(store, id, [...sizes.values()]);
  }

  async function save(): Promise<void> {
    clearTimeout(timer);
    timer = undefined;
    const written = saving.then(write);
    saving = written.catch(() => undefined);
    try {
      await written;
      failing.set(false);
    } catch (error) {
      failing.set(pending.length > 0);
      if (!store.closedBy.get()) saveAfter(RETRY_AFTER_MS);
      throw error;
    }
  }

  function saveAfter(delayMs: number): void {
    timer ??= setTimeout(() => void save().catch(() => undefined), delayMs);
  }

  function queue(update: Uint8Array): void {
    pending.push(update);
    saveAfter(SAVE_AFTER_MS);
  }

  const unsubscribe = store.onChange((changes) => {
    const keys = changes.flatMap(({ table, key }) => (table === "documentUpdates" ? key : []));
    if (keys.length > 0) follow(keys).catch(console.error);
  });
  try {
    take(await store.read.documentUpdates(id));
  } catch (error) {
    unsubscribe();
    throw error;
  }
  doc.on("update", (update, origin) => origin !== STORED && queue(update));
  const withdraw = store.beforeUpgrade(save);

  return {
    id,
    doc,
    text,
    undo: new Y.UndoManager([text, proposalsIn(doc)]),
    history: createHistory(store, id, text),
    failing,
    unsaved: () => (pending.length > 0 ? mergedUpdates(pending) : undefined),
    rescue(update) {
      Y.applyUpdate(doc, mergedUpdates([update]), STORED);
      queue(update);
    },
    save,
    close() {
      clearTimeout(timer);
      unsubscribe();
      withdraw();
    },
  };
}

/** A title from the first line with words in it. Unless the text is `finished`, that line must have ended. */
export function titleOfText(text: string, finished: boolean): string {
  const start = text.slice(0, 2000);
  const lines = (finished ? start : start.slice(0, start.lastIndexOf("\n") + 1)).split("\n");
  const line = lines.find((each) => /[\p{L}\p{N}]/u.test(each)) ?? "";
  return titleFrom(line.replace(/^[\s#>*-]+|[*`]/g, ""));
}
