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
