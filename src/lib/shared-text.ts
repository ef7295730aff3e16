import * as Y from "yjs";
import type { Bytes } from "./encoding/bytes";

// A text that merges, as a Yjs document.

export function textIn(doc: Y.Doc): Y.Text {
  return doc.getText("text");
}

/**
 * The update that starts a text. It is the same wherever it is made, so applying two of them gives
 * the text once. Its writer is named after the text, as Yjs cannot tell two edits of one writer apart.
 */
export function firstUpdate(text: string): Bytes {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++)
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  const doc = new Y.Doc();
  doc.clientID = hash >>> 0;
  textIn(doc).insert(0, text);
  return Y.encodeStateAsUpdate(doc) as Bytes;
}

/** One update for all of them. Any that is damaged is left out, so that the rest can still be read. */
export function mergedUpdates(updates: readonly Uint8Array[]): Bytes {
  try {
    // A single update is handed back unread, so an empty one keeps it company.
    return Y.mergeUpdates([...updates, Uint8Array.of(0, 0)]) as Bytes;
  } catch {
    return Y.mergeUpdates([...updates.filter(isReadable), Uint8Array.of(0, 0)]) as Bytes;
  }
}

function isReadable(update: Uint8Array): boolean {
  try {
    return !!Y.decodeUpdate(update);
  } catch {
    return false;
  }
}

type Batches = readonly { updates: readonly Uint8Array[] }[];

/** Merging takes time by the square of the count, so each batch is merged by itself first. */
export function mergedBatches(batches: Batches): Bytes {
  return mergedUpdates(batches.map(({ updates }) => mergedUpdates(updates)));
}

export function docOf(batches: Batches): Y.Doc {
  const doc = new Y.Doc();
  Y.applyUpdate(doc, mergedBatches(batches));
  return doc;
}

export function textOfBatches(batches: Batches): string {
  return textIn(docOf(batches)).toJSON();
}
