import { onTestFinished } from "vitest";
import { textOfBatches } from "../../src/lib/shared-text";
import { createDocuments } from "../../src/library/documents/documents";
import { openSession } from "../../src/library/documents/session";

export const storedText = async (store, id) => textOfBatches(await store.read.documentUpdates(id));

export async function addDocument(store, text, fields) {
  return (await createDocuments(store, () => undefined).create({ title: "Plan", text, ...fields }))
    .value;
}

export async function opened(store, id) {
  const session = await openSession(store, id);
  onTestFinished(session.close);
  return session;
}

/** Resolves once the session has read all that was written to its store so far. */
export async function caughtUp(store) {
  await store.read.count("documentUpdates");
  await new Promise((resolve) => setImmediate(resolve));
}
