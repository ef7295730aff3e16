import * as Y from "yjs";
import type { UpdateBatch } from "../../domain";
import { type Bytes, newId } from "../../lib";
import { docOf, mergedBatches } from "../../lib/shared-text";
import type { Store, Writer } from "../../store";

// How a document's updates are spread over records. Typing fills a small batch, which is all that
// sync then sends. Full batches are folded into larger ones, and those seldom into one.

/** A batch of this size is full. */
const BATCH_BYTES = 4096;
const MOST_BATCHES = 24;
/** So much may be stored beyond twice the largest batch before all are folded into one. */
const SLACK_BYTES = 64 * 1024;

/** What must be known of a stored batch to decide where an update goes. */
export interface BatchSize extends Pick<UpdateBatch, "id" | "deviceId"> {
  bytes: number;
}

const sum = (numbers: readonly number[]): number => numbers.reduce((a, b) => a + b, 0);

export function sizeOf({ id, deviceId, updates }: UpdateBatch): BatchSize {
  return { id, deviceId, bytes: sum(updates.map(({ length }) => length)) };
}

/** The device that may still add to the batch. */
function fillerOf({ deviceId, bytes }: BatchSize): string | undefined {
  return bytes < BATCH_BYTES ? deviceId : undefined;
}

/** Adds the update to this device's batch, or starts one. */
export async function addUpdate(
  tx: Writer,
  { documentId, deviceId }: Required<Pick<UpdateBatch, "documentId" | "deviceId">>,
  known: readonly BatchSize[],
  update: Bytes,
): Promise<UpdateBatch> {
  const open = update.length < BATCH_BYTES && known.find((batch) => fillerOf(batch) === deviceId);
  const updates = [update];
  return (
    (open && (await tx.update("documentUpdates", open.id, { updates }))) ||
    tx.put("documentUpdates", { id: newId(), documentId, deviceId, updates })
  );
}

/**
 * Folds batches into one, if there are too many or they are too large. A batch is rewritten only
 * together with as much again, so the cost for each typed byte hardly grows with the document.
 */
export async function foldBatches(
  store: Store,
  documentId: string,
  known: readonly BatchSize[],
): Promise<void> {
  // A batch that another device is filling is left to it, so a fold never races with its typing.
  const sizes = known
    .filter((batch) => (fillerOf(batch) ?? store.deviceId) === store.deviceId)
    .sort((a, b) => b.bytes - a.bytes);
  const bytesFrom = (index: number): number => sum(sizes.slice(index).map(({ bytes }) => bytes));
  const isBloated = bytesFrom(0) > 2 * (sizes[0]?.bytes ?? 0) + SLACK_BYTES;
  if (!isBloated && sizes.length <= MOST_BATCHES) return;
  const first = sizes.findIndex(({ bytes }, index) => bytes <= bytesFrom(index + 1));
  const ids = sizes.slice(Math.max(0, first)).map(({ id }) => id);

  await store.write(async (tx) => {
    const batches = (await tx.getMany("documentUpdates", ids)).filter((batch) => !!batch);
    if (batches.length < 2) return;
    // Only a whole document can drop the text that was deleted from it.
    const update =
      first > 0 ? mergedBatches(batches) : (Y.encodeStateAsUpdate(docOf(batches)) as Bytes);
    await tx.put("documentUpdates", { id: newId(), documentId, updates: [update] });
    await tx.purge(
      "documentUpdates",
      batches.map(({ id }) => id),
    );
  });
}
